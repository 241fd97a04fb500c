// npm run bench -- [row ...] [--rounds <n>]
import { execFileSync } from 'node:child_process';
import { cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { assetRow } from './asset-row.ts';
import { notesRow, planningRow, tagsRow } from './history-rows.ts';
import { measure } from './measure.ts';
import { PEERS } from './peers.ts';
import { gitRow, npmRow } from './release-rows.ts';
import { report } from './report.ts';
import { openStage } from './stage.ts';
import { startRow } from './start-row.ts';
import { workspaceRow } from './workspace-row.ts';

const ROWS = [gitRow, npmRow, startRow, notesRow, tagsRow, workspaceRow, planningRow, assetRow];

const { values, positionals } = parseArgs({ options: { rounds: { type: 'string' } }, allowPositionals: true });
const names = ROWS.map(({ name }) => name);
if (positionals.some((name) => !names.includes(name)) || !/^[1-9]\d*$/.test(values.rounds ?? '1')) {
  console.error(`Usage: npm run bench -- [${names.join('] [')}] [--rounds <n>]`);
  process.exit(2);
}

const versionOf = (tool: string) => /\d[\d.]*/.exec(execFileSync(tool, ['--version'], { encoding: 'utf8' }))?.[0];
const peers = Object.entries(PEERS).map((peer) => peer.join(' '));
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, at a load of ${loadavg()[0]?.toFixed(1)} beforehand.`);
console.log(`Node ${process.versions.node}, npm ${versionOf('npm')}, git ${versionOf('git')}; ${peers.join(', ')}.\n`);

for (const row of ROWS.filter(({ name }) => positionals.length === 0 || positionals.includes(name))) {
  const stage = openStage();
  const interrupt = () => stage.close().finally(() => process.exit(130));
  process.once('SIGINT', interrupt);
  try {
    console.log(report(row, await measure(row, stage, Number(values.rounds ?? row.rounds))));
  } catch (error) {
    console.error(`The row ${row.name} failed.`, error);
    process.exitCode = 1;
  } finally {
    process.off('SIGINT', interrupt);
    await stage.close();
  }
}
