import { afterAll, expect, test } from 'vitest';
import { sharedRegistry, uniqueName } from '../support/registry.ts';
import { exits, until } from '../support/testing.ts';
import { stopWine, WindowsProject } from '../support/wine.ts';

afterAll(stopWine);

const config = (...releaseCommands: unknown[]) => ({ '.foundryrc': { releaseCommands } });
const lines = (lines: object) => ({ type: 'customCommand', ...lines });
const RECORD_ARGUMENTS = "require('fs').appendFileSync('calls', JSON.stringify(process.argv.slice(2)) + '\\n');";
const callsOf = ({ box }: WindowsProject) => JSON.parse(`[${box.read('calls').trim().split('\n')}]`);

test('a shell line gets the version in either spelling, and a failed one is resumed', async (context) => {
  const project = await WindowsProject.create(context, {
    'my tools/record.cjs': RECORD_ARGUMENTS,
    ...config(
      lines({
        updateFiles: `node "my tools/record.cjs" %FOUNDRY_VERSION% v$FOUNDRY_VERSION "\${FOUNDRY_MESSAGE}" "$FOUNDRY_PREVIOUS_VERSION"`,
        publish: 'node upload.cjs published',
      }),
    ),
  });
  await exits(1, project.foundry('release', '1.2.0', '-m', 'Salt & pepper'));
  project.box.write({ 'upload.cjs': RECORD_ARGUMENTS });
  await exits(0, project.foundry('resume'));
  expect(callsOf(project)).toEqual([['1.2.0', 'v1.2.0', 'Salt & pepper', ''], ['published']]);
});

test("plugins get the message as it was typed: a .mjs file, an installed package's shim, and a command with arguments", async (context) => {
  const plugin = `import { appendFileSync } from 'node:fs';
    if (process.argv.at(-1) === '--spec-version') console.log('2.0.0');
    else appendFileSync('calls', JSON.stringify(process.argv.slice(2)) + '\\n');`;
  const onlyPublish = { type: 'releaseCommand', updateFiles: false, commit: false, register: false };
  const project = await WindowsProject.create(context, {
    'plugin.mjs': plugin,
    'node_modules/ship/bin.mjs': plugin,
    'node_modules/.bin/ship': '#!/bin/sh',
    'node_modules/.bin/ship.cmd': '@"node" "%~dp0\\..\\ship\\bin.mjs" %*\r\n',
    ...config(...['./plugin.mjs', 'ship', 'node plugin.mjs "to site"'].map((command) => ({ ...onlyPublish, command }))),
  });
  const message = 'Say "hi" & 100%PATH% ^\n\nto C:\\';
  await exits(0, project.foundry('release', '1.2.0', '-m', message));
  const call = ['publish', '1.2.0', message];
  expect(callsOf(project)).toEqual([call, call, ['to site', ...call]]);
});

test('no second run starts beside a release, or beside the step that outlives a killed one', async (context) => {
  const project = await WindowsProject.create(context, {
    'step.cjs': `${RECORD_ARGUMENTS} setInterval(() => require('fs').existsSync('go') && process.exit(), 100);`,
    ...config(lines({ publish: 'node step.cjs' })),
  });
  const { box } = project;
  const first = project.foundry('release', '1.2.0');
  await until(() => box.exists('calls'));
  const { output } = await exits(2, project.foundry('resume'));
  expect(output).toContain('Another foundry is running in this project');
  const pid = output.match(/process (\d+)/)![1];

  await exits(0, project.node('-e', `process.kill(${pid})`));
  await first;
  expect((await exits(2, project.foundry('resume'))).output).toContain('its step is still running');
  expect(callsOf(project)).toHaveLength(1);

  box.write({ go: '' });
  await exits(0, project.foundry('resume'));
  expect(callsOf(project)).toHaveLength(2);
});

test('npm publishes, and a glob with backslashes finds its files', { timeout: 300_000 }, async (context) => {
  const name = uniqueName();
  const project = await WindowsProject.create(context, {
    'package.json': { name, version: '1.0.0', files: ['lib'] },
    'lib/deep/version.js': "exports.version = '1.0.0';\r\n",
    ...config({ type: 'files', files: [{ path: 'lib\\**\\*.js', pattern: "version = '{version}'" }] }, 'npm'),
  });
  const registry = await sharedRegistry();
  registry.logIn(project.box);
  await exits(0, project.foundry('release', '1.1.0'));
  expect(await registry.versions(name)).toEqual(['1.1.0']);
  expect(project.box.read('lib/deep/version.js')).toBe("exports.version = '1.1.0';\r\n");
});
