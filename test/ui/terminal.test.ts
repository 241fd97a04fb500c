import { expect, test } from 'vitest';
import { expectFinished, gitProject, versionFile } from '../support/stories.ts';
import { onTerminal } from '../support/terminal.ts';

test('a picked version gets a short plan and a confirmation, and a slow check shows its last line', async (context) => {
  const verify = {
    type: 'customCommand',
    verify: 'echo testing the parser; until test -e ../open; do sleep 0.1; done',
  };
  const box = await gitProject([verify, versionFile, 'git']);
  box.git('tag', 'v1.0.0');
  const terminal = onTerminal(context, box, 'foundry release');
  await terminal.shows('Which version comes after 1.0.0');
  expect(terminal.screen()).toMatch(/patch +1\.0\.1.*minor +1\.1\.0.*major +2\.0\.0/s);
  terminal.press('Enter');
  await terminal.shows('checking: `echo testing');
  box.write({ '../open': '' });
  await terminal.shows('Release 1.0.1 this way?');
  expect(terminal.screen()).toMatch(
    /✔ \d+ checks passed\n\n +update-files:files +VERSION\n +commit:git +on main, tagged v1\.0\.1/,
  );
  terminal.press('y');
  expect(await terminal.exitCode()).toBe(0);
  expect(terminal.screen()).not.toMatch(/\$ git|Configuring steps/);
  expectFinished(box, { version: '1.0.1' });
});

test('what is wrong for any version is said before the picker, as the problem', async (context) => {
  const box = (await gitProject([versionFile, 'git'], { source: 'one\n' })).write({ source: 'two\n' });
  const terminal = onTerminal(context, box, 'foundry release');
  expect(await terminal.exitCode()).toBe(2);
  expect(terminal.screen()).toContain('✖ 1 tracked file has uncommitted changes: source');
  expect(terminal.screen()).not.toContain('Which version');
});
