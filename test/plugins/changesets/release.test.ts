import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUMP_ONLY, printed, released } from '../../release/plan/versions/project.ts';
import { exits, sandbox } from '../../support/testing.ts';

const ENTRIES = ['changesets', 'changelog', 'git', BUMP_ONLY];
const change = (level: string, text: string) => `---\n"tool": ${level}\n---\n\n${text}\n`;

test('a change file gives each package its bump and notes, and the release commit deletes it', async () => {
  const box = await sandbox({
    'package.json': { private: true, workspaces: ['pk/*'] },
    'pk/a/package.json': { name: 'a', version: '1.0.0' },
    'pk/b/package.json': { name: 'b', version: '3.0.0', dependencies: { a: '^1.0.0' } },
    '.foundryrc': { releaseCommands: ['changesets', 'changelog', 'git', { ...BUMP_ONLY, workspaces: 'independent' }] },
  });
  box.initGit();
  for (const tag of ['a@1.0.0', 'b@3.0.0']) box.git('tag', tag);
  expect((await exits(2, box.foundry('change major -m Gone.'))).stderr).toContain('--package');
  await exits(0, box.foundry(['change', 'major', '--package', 'a', '-m', 'The old call is gone.\n\nUse the new.']));
  const added = box.commit('fix: a commit that does not count').git('rev-parse', '--short=7', 'HEAD');

  await exits(0, box.foundry('release auto --yes'));
  expect(box.git('tag', '--points-at', 'HEAD').split('\n')).toEqual(['a@2.0.0', 'b@3.0.1']);
  expect(box.read('pk/a/CHANGELOG.md')).toContain(
    `### Major Changes\n\n- ${added}: The old call is gone.\n\n  Use the new.\n`,
  );
  expect(box.read('pk/b/CHANGELOG.md')).toContain('### Patch Changes\n\n- Updated dependencies\n  - a@2.0.0\n');
  expect([box.git('ls-files', '.changeset'), box.git('status', '--porcelain')]).toEqual(['', '']);
});

test('prerelease mode keeps the files for the stable release', async () => {
  const box = await released(ENTRIES, { '.changeset/pre.json': { mode: 'pre', tag: 'beta' } });
  await exits(0, box.commit('One', { '.changeset/one.md': change('minor', 'Tabs.') }).foundry('release auto'));
  expect(box.git('ls-tree', '-r', '--name-only', 'v1.1.0-beta.0', '.changeset/pre/')).toBe('.changeset/pre/one.md');

  box.commit('Two', {
    '.changeset/two.md': change('patch', 'Spaces.'),
    '.changeset/pre.json': { mode: 'exit', tag: 'beta' },
  });
  await exits(0, box.foundry('release auto'));
  expect(box.read('CHANGELOG.md')).toMatch(/## 1\.1\.0 .*Tabs\..*Spaces\..*## 1\.1\.0-beta\.0 /s);
  expect(box.git('ls-files', '.changeset')).toBe('');
});

test('a release that is prepared again keeps the notes of its deleted files, and takes those of the fix', async () => {
  const box = await released(ENTRIES);
  await box.commit('One', { '.changeset/one.md': change('minor', 'Tabs.') }).foundry('release auto --until publish');
  box.commit('Two', { '.changeset/two.md': change('patch', 'Spaces.') });
  await exits(0, box.foundry('resume'));
  expect(box.remoteGit('show', 'v1.1.0:CHANGELOG.md').match(/Tabs|Spaces|1\.1\.0/g)).toEqual([
    '1.1.0',
    'Tabs',
    'Spaces',
  ]);
  expect(box.remoteGit('ls-tree', 'v1.1.0', '.changeset')).toBe('');
});

test('a file as Windows saves it is read, and a broken one is named', async () => {
  const saved = Buffer.from(`\ufeff${change('minor', 'Tabs é.').replaceAll('\n', '\r\n')}`, 'utf16le');
  const box = await released(ENTRIES, { '.changeset/one.md': saved, '.changeset/README.md': 'Read me.' });
  expect(await printed(box, 'notes')).toMatch(/^### Minor Changes\n\n- \w{7}: Tabs é\.$/);
  box.commit('Two', { '.changeset/two.md': change('huge', 'Spaces.') });
  expect((await exits(2, box.foundry('release auto'))).stderr).toMatch(/\.changeset\/two\.md cannot be read: .*"huge"/);
  expect(readdirSync(box.path('.changeset'))).toHaveLength(3);
});

test('a config without the entry is warned about waiting files', async () => {
  const box = await released(undefined, { '.changeset/one.md': change('major', 'Gone.') });
  expect((await box.foundry('release patch --dry-run')).output).toContain('ignores 1 change file: .changeset/one.md');
});
