import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { tools } from '../../test/support/sandbox.ts';
import { assetRow } from './asset-row.ts';
import { openFixtures } from './fixtures.ts';
import { notesRow, planningRow, tagsRow } from './history-rows.ts';
import { installFoundry, PEERS } from './install.ts';
import { measure } from './measure.ts';
import { delayedCiRow, delayedRow, gitRow, npmRow } from './release-rows.ts';
import { formatGoals, formatRow, type RowResult, writeFigures } from './report.ts';
import { startRow } from './start-row.ts';
import { delayedWorkspaceRow, workspaceRow } from './workspace-rows.ts';

const ROWS = [
  delayedRow,
  delayedCiRow,
  delayedWorkspaceRow,
  gitRow,
  npmRow,
  workspaceRow,
  startRow,
  notesRow,
  tagsRow,
  planningRow,
  assetRow,
];
const USAGE = `Usage: npm run bench -- [--rows <name,...>] [--node <major>] [--rounds <n>] [--short] [--write]
Rows: ${ROWS.map(({ name }) => name).join(', ')}`;

const versionOf = (program: string) => /\d[\d.]*/.exec(execFileSync(program, ['--version'], { encoding: 'utf8' }))![0];

function readOptions() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values } = parseArgs({ options: { rows: text, node: text, rounds: text, short: flag, write: flag } });
  const names = values.rows?.split(',');
  const rows = ROWS.filter(({ name, isRelease }) => names?.includes(name) ?? (isRelease || !values.short));
  if (names && rows.length < new Set(names).size) throw new Error(`Unknown row in "${values.rows}".`);
  if (!/^[1-9]\d*$/.test(values.rounds ?? '1')) throw new Error('--rounds takes a whole number above 0.');
  const paths = [process.execPath, join(tools, 'node-24/bin/node')].filter((path) => existsSync(path));
  const installed = [...new Map(paths.map((path) => [versionOf(path).split('.')[0], path]))];
  const nodes = installed.filter(([major], index) =>
    values.node ? major === values.node : index === 0 || !values.short,
  );
  if (nodes.length === 0) throw new Error(`--node takes ${installed.map(([major]) => major).join(' or ')}.`);
  const rounds = values.rounds ? Number(values.rounds) : values.short ? 1 : undefined;
  return { rows, nodes: nodes.map(([, path]) => path), rounds, write: values.write };
}

async function main({ rows, nodes, rounds, write }: ReturnType<typeof readOptions>): Promise<void> {
  const peers = Object.entries(PEERS).map((peer) => peer.join(' '));
  const machine = [
    `${cpus().length} cores of ${cpus()[0]?.model}, at a load of ${loadavg()[0]?.toFixed(1)} beforehand.`,
    `Node ${nodes.map(versionOf).join(' and ')}, npm ${versionOf('npm')}, git ${versionOf('git')}.`,
    `Peers: ${peers.join(', ')}.\n`,
  ].join('\n');
  console.log(machine);
  const foundry = installFoundry();
  const results: RowResult[] = [];
  for (const row of rows) {
    for (const node of row.isRelease ? nodes : nodes.slice(0, 1)) {
      const fixtures = openFixtures(row, { node, foundry });
      const interrupt = () => fixtures.close().finally(() => process.exit(130));
      process.once('SIGINT', interrupt);
      try {
        const figures = await measure(row, fixtures, rounds ?? row.rounds);
        results.push({ row, node: versionOf(node).split('.')[0]!, figures });
        console.log(formatRow(results.at(-1)!));
      } catch (error) {
        console.error(`The row ${row.name} failed.`, error);
        process.exitCode = 1;
      } finally {
        process.off('SIGINT', interrupt);
        await fixtures.close();
      }
    }
  }
  console.log(formatGoals(results));
  if (write) writeFigures([machine, formatGoals(results), ...results.map(formatRow)].join('\n'));
}

let options: ReturnType<typeof readOptions>;
try {
  options = readOptions();
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exit(2);
}
await main(options);
