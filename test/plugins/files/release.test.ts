import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exits, sandbox } from '../../support/testing.ts';

const config = (...files: object[]): object => ({ releaseCommands: [{ type: 'files', files }, 'component', 'git'] });
const COMPONENT = '{"version":"1.0.0"}';

test('a bump takes the version from the files, and keeps their modes and symlinks', async () => {
  const box = await sandbox({
    '.foundryrc': config({ path: '*.sh', pattern: 'V={version}' }, { path: 'dé jà/*.yaml', key: 'version' }),
    'run.sh': 'V=1.0.0',
    'dé jà/Chart.yaml': 'version: 1.0.0 # ours\r\n',
    'component.json': COMPONENT,
  });
  chmodSync(box.path('run.sh'), 0o750);
  symlinkSync('run.sh', box.path('link.sh'));
  box.initGit();
  await exits(0, box.foundry('release minor'));
  expect(box.remoteGit('show', 'v1.1.0:run.sh')).toBe('V=1.1.0');
  expect(box.read('dé jà/Chart.yaml')).toBe('version: 1.1.0 # ours\r\n');
  expect(box.read('component.json')).toBe('{"version":"1.1.0"}');
  expect(statSync(box.path('run.sh')).mode & 0o777).toBe(0o750);
  expect(lstatSync(box.path('link.sh')).isSymbolicLink()).toBe(true);
  expect(box.git('status', '--porcelain')).toBe('');
});

test('every file that cannot be edited is named before the first is written', async () => {
  const box = await sandbox({
    '.foundryrc': config(...['a', 'b', 'out'].map((path) => ({ path, pattern: '{version}' }))),
    a: '1.0.0',
    b: 'none',
    '../elsewhere': '1.0.0',
    'component.json': '{}',
  });
  symlinkSync('../elsewhere', box.path('out'));
  box.initGit();
  const { output } = await exits(2, box.foundry('release 1.1.0'));
  for (const cause of [
    'b has nothing that matches',
    'out leads outside the project',
    'component.json has no version',
  ]) {
    expect(output).toContain(cause);
  }
  expect(box.git('status', '--porcelain')).toBe('');
  expect(box.read('../elsewhere')).toBe('1.0.0');
});

test('files that disagree are both named, and an explicit version goes on', async () => {
  const files = {
    '.foundryrc': config({ path: 'VERSION', pattern: '{version}' }),
    VERSION: '0.9.0',
    'component.json': COMPONENT,
  };
  const box = (await sandbox(files)).initGit();
  const { output } = await exits(2, box.foundry('release patch'));
  expect(output).toMatch(/VERSION[\s\S]*component.json|component.json[\s\S]*VERSION/);
  await exits(0, box.foundry('release 1.0.1'));
  expect(box.read('VERSION')).toBe('1.0.1');
});
