// `npm run picture`: plays the demo's release in tmux, and draws what the terminal showed as docs/release.svg.
import { strictEqual } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startRegistry } from '../../test/support/registry.ts';
import { checkout } from '../../test/support/sandbox.ts';
import { assertFinished, createDemo, VERSION } from './project.ts';
import { terminalSvg } from './svg.ts';

const COLUMNS = 100;
const LONGEST_WAIT_MS = 60_000;

const verdaccio = await startRegistry();
const demo = await createDemo(verdaccio);
const { box } = demo;
try {
  const shell = ['env', 'PS1=$ ', 'HISTFILE=/dev/null', 'PROMPT_COMMAND=echo; touch ../ended', 'bash', '--norc'];
  await tmux('new-session', '-d', '-x', `${COLUMNS}`, '-y', '200', ...shell);
  await ended();
  await tmux('send-keys', `foundry release ${VERSION}`, 'Enter');
  await ended();
  demo.registry.fix();
  await tmux('send-keys', 'foundry resume', 'Enter');
  await ended();
  await assertFinished(demo);
  const screen = (await tmux('capture-pane', '-p', '-e', '-J')).trim().replace(/\s*\$$/, '');
  const title = 'A release stops when the registry refuses the upload, and foundry resume finishes it';
  writeFileSync(join(checkout, 'docs/release.svg'), terminalSvg(screen, COLUMNS, title));
} finally {
  await tmux('kill-server').finally(() => demo.dispose());
  await verdaccio.stop();
}

async function tmux(...args: string[]): Promise<string> {
  const { exitCode, stdout, output } = await box.run('tmux', [
    '-u',
    '-S',
    box.path('../tmux'),
    '-f',
    '/dev/null',
    ...args,
  ]);
  strictEqual(exitCode, 0, output);
  return stdout;
}

async function ended(): Promise<void> {
  for (const deadline = Date.now() + LONGEST_WAIT_MS; !box.exists('../ended'); await sleep(50))
    if (Date.now() > deadline) throw new Error(`The command did not end:\n${await tmux('capture-pane', '-p')}`);
  box.remove('../ended');
}
