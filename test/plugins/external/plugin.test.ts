import { expect, test } from 'vitest';
import { linkLibrary } from '../../support/library.ts';
import type { Files } from '../../support/sandbox.ts';
import {
  expectFinished,
  gitProject,
  journalText,
  log,
  openGate,
  statusOf,
  versionFile,
} from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

const IMPORTS = `import * as fs from 'node:fs'; import { definePlugin, Pause, Problem } from 'foundry-release';\n`;
const withStep = (step: string, more = '') =>
  `${IMPORTS}export default definePlugin({ ${more} plan: (options) => ({ steps: [{ phase: 'publish', title: 'ship it', ${step} }] }) });`;

async function project(source: string, entry: object = {}, files: Files = {}) {
  const entries = [versionFile, 'git', { type: 'plugin', module: './ship.mjs', ...entry }];
  return linkLibrary(await gitProject(entries, { 'ship.mjs': source, ...files }));
}

test('a plugin shows in commands, completion, the dry run and status, and its pause is resumed', async () => {
  const box = await project(
    withStep(
      `run() { if (!fs.existsSync('../open')) throw new Pause('it waits', { advice: 'Open the gate.' }); fs.appendFileSync('../log', options.to); }`,
    ),
    { options: { to: 'harbour' } },
  );
  expect((await exits(0, box.foundry('commands'))).stdout).toMatch(/ship \(plugin\)\n +publish:ship +ship it/);
  expect((await box.foundry('completion', { env: { COMP_LINE: 'foundry resume publish:s' } })).stdout).toBe(
    'publish:ship\n',
  );
  expect((await exits(0, box.foundry('release 1.2.0 --dry-run'))).stdout).toContain('publish:ship  ship it');
  expect((await exits(3, box.foundry('release 1.2.0'))).stderr).toContain('Open the gate.');
  expect((await statusOf(box)).steps['publish:ship']).toBe('paused');
  openGate(box);
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual(['harbour']);
  expectFinished(box);
});

test.for([
  ['export default {', 2, 'The plugin ./ship.mjs could not be loaded'],
  ['export default 3', 2, 'is not one that definePlugin() made'],
  ['export default { plan() { null.x } }', 2, 'the plugin ./ship.mjs failed: Cannot read'],
  [
    'export default { plan: () => ({ steps: [{ phase: "deploy", title: "", run() {} }] }) }',
    2,
    'wrong result from `plan` at steps.0.phase',
  ],
  [withStep('run() { throw new TypeError("oops") }'), 1, 'the plugin ./ship.mjs failed: oops'],
  [
    withStep(
      'run() {}',
      `options: { '~standard': { validate: async () => ({ issues: [{ message: 'is missing', path: [{ key: 'to' }] }] }) } },`,
    ),
    2,
    './ship.mjs: options.to: is missing',
  ],
] as const)('a broken plugin is named, with no stack trace: %#', async ([source, exitCode, message]) => {
  const { stderr } = await exits(exitCode, (await project(source)).foundry('release 1.2.0'));
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('an answer of isDone that is no verdict is never taken for "not done"', async () => {
  const box = await project(withStep(`run() { fs.appendFileSync('../log', 'sent') }, isDone: () => true`));
  await exits(0, box.foundry('release 1.2.0 --until publish'));
  expect((await exits(1, box.foundry('resume'))).stderr).toContain('wrong result from `isDone`');
  expect(log(box)).toEqual([]);
});

test('a secret option is neither printed nor stored', async () => {
  const step = `async run(context) { await context.remember('used', options.token); throw new Problem('refused ' + options.token); }`;
  const box = await project(withStep(step), { options: { token: 'made-up-value' } });
  const { output } = await exits(1, box.foundry('release 1.2.0'));
  expect(output).toContain('refused ***');
  expect(output + journalText(box)).not.toContain('made-up-value');
});

test('a config may hold the plugin itself or name a package, and a plugin may supply the version and its edits', async () => {
  const stamp = `definePlugin({
    name: 'stamp',
    currentVersions: () => [{ file: 'STAMP', version: fs.readFileSync('STAMP', 'utf8') }],
    plan: (_options, { project, release }) => ({ steps: [{ phase: 'update-files', title: 'stamp', edits: () =>
      [{ path: project.directory + '/STAMP', before: fs.readFileSync('STAMP'), after: Buffer.from(release.version) }] }] }),
  })`;
  const box = await project(
    '',
    {},
    {
      STAMP: '2.0.0',
      'foundry.config.mjs': `${IMPORTS}export default { releaseCommands: [${stamp}, 'git', { type: 'plugin', module: 'foundry-release-ship' }] }`,
    },
  );
  box.write({
    '../node_modules/foundry-release-ship/package.json': { type: 'module', exports: { import: './main.js' } },
    '../node_modules/foundry-release-ship/main.js': withStep('run() {}'),
  });
  box.remove('.foundryrc');
  box.commit('Move the config');
  expect((await exits(2, box.foundry('release minor --skip stamp'))).stderr).toContain(
    'the version 2.1.0 is not in STAMP',
  );
  expect((await exits(0, box.foundry('release minor'))).stdout).toContain('publish:ship');
  expect(box.remoteGit('show', 'v2.1.0:STAMP')).toBe('2.1.0');
});
