// `npm run demo`: a real release that fails once and is resumed. It all stays in a temporary folder and on loopback.
import { strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { styleText } from 'node:util';
import { startRegistry } from '../../test/support/registry.ts';
import { assertFinished, createDemo, NAME, VERSION } from './project.ts';

say('Starting a Verdaccio registry on loopback, and making a package with a bare git remote.');
const verdaccio = await startRegistry();
const demo = await createDemo(verdaccio);
// Ctrl-C ends the command in hand, and then we clean up.
process.on('SIGINT', () => {});
try {
  say('The registry is going to refuse the upload, when the commit and the tag are already pushed.');
  await type(`foundry release ${VERSION}`, 1);
  say('Nothing was undone, and foundry knows how far it got.');
  await type('foundry status', 0);
  demo.registry.fix();
  say('Now the registry takes uploads again.');
  await type('foundry resume', 0);
  await assertFinished(demo);
  say(`Checked: one release commit with its tag on the remote, and ${NAME}@${VERSION} uploaded once.`);
} finally {
  demo.dispose();
  await verdaccio.stop();
}

function say(text: string): void {
  console.log(`\n${styleText('cyan', `# ${text}`)}`);
}

async function type(line: string, expected: number): Promise<void> {
  console.log(styleText('bold', `$ ${line}`));
  const { TERM, NO_COLOR } = process.env;
  const env = { ...demo.box.env, TERM, NO_COLOR };
  const [exitCode] = await once(spawn('sh', ['-c', line], { cwd: demo.box.project, env, stdio: 'inherit' }), 'exit');
  strictEqual(exitCode, expected, `\`${line}\` exited with ${exitCode}`);
}
