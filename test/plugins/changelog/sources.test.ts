import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUMP_ONLY, printed, released } from '../../release/plan/versions/project.ts';
import { pythonTools } from '../../support/ecosystems/python-index.ts';
import { journalText } from '../../support/stories.ts';
import { exits, needsTool } from '../../support/testing.ts';

const KEEP_NOTES = { type: 'customCommand', publish: 'test -e ../ready && cp "$FOUNDRY_NOTES_FILE" ../notes' };

test('a word that is also a secret stays in the notes and out of the journal, on a machine without it too', async () => {
  const box = await released([{ type: 'changelog', file: false }, 'git', KEEP_NOTES]);
  await exits(
    1,
    box.commit('feat: add a postgres driver').foundry('release minor', { env: { DB_PASSWORD: 'postgres' } }),
  );
  expect(journalText(box)).not.toContain('postgres');
  await exits(0, box.write({ '../ready': '' }).foundry('resume'));
  expect(box.read('../notes')).toContain('- add a postgres driver');
});

test('a notes command that prints a secret fails', async () => {
  const box = await released([{ type: 'changelog', command: 'echo "Key: $API_TOKEN"' }, 'git']);
  const { output } = await exits(1, box.foundry('release minor', { env: { API_TOKEN: 'very-secret-value' } }));
  expect([output.includes('printed a secret'), box.exists('CHANGELOG.md')]).toEqual([true, false]);
});

test('a release that is prepared again lists the fix, and not its own first commit', async () => {
  const box = await released(['changelog', 'git', BUMP_ONLY]);
  await box.commit('Add tabs').foundry(['release', 'minor', '--until', 'publish', '-m', 'Ship {version}!']);
  await exits(0, box.commit('Fix tabs', { fix: '' }).foundry('resume'));
  expect(box.remoteGit('show', 'v1.1.0:CHANGELOG.md').match(/(?<=^- ).*(?= \()|1\.1\.0/gm)).toEqual([
    '1.1.0',
    'Fix tabs',
    'Add tabs',
  ]);
});

test('each package with a changelog gets its own commits, with their authors', async () => {
  const log = '# Log\n\n## 1.0.0\n\n* First\n';
  const box = await released(
    [{ type: 'changelog', packages: true, authors: true }, 'git', { ...BUMP_ONLY, workspaces: 'fixed' }],
    {
      'package.json': { private: true, workspaces: ['pk/*'] },
      ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`pk/${name}/package.json`, { name, version: '1.0.0' }])),
      ...{ 'CHANGELOG.md': log, 'pk/a/CHANGELOG.md': log, 'pk/b/CHANGELOG.md': log },
    },
  );
  box.commit('Change a\n\nCo-authored-by: Other <1+other@users.noreply.github.com>', { 'pk/a/x': '' });
  await exits(0, box.commit('Change b', { 'pk/b/x': '' }).foundry('release minor'));
  const entries = (path: string) =>
    box
      .read(path)
      .replace(/ \(\w{7}\)/g, '')
      .match(/^\* Change.*/gm);
  expect(entries('pk/a/CHANGELOG.md')).toEqual(['* Change a by Test, @other']);
  expect(entries('CHANGELOG.md')).toEqual(['* Change b by Test', '* Change a by Test, @other']);
  expect(box.exists('pk/c/CHANGELOG.md')).toBe(false);
});

test('news fragments give the changelog that `towncrier build` gives, and are deleted', async (context) => {
  const towncrier = needsTool(context, join(pythonTools, 'towncrier'));
  const box = await released(['changelog', 'git', KEEP_NOTES], {
    'towncrier.toml': '[tool.towncrier]\nname = "Tool"\ndirectory = "news"\n',
    'NEWS.rst':
      'News\n####\n\n.. towncrier release notes start\n\nTool 1.0.0 (2020-01-01)\n=======================\n\nFirst.\n',
    'news/7.feature.rst': 'Accept ``tabs``.\n',
    'news/8.misc': '',
    'news/README.rst': 'Put fragments here.\n',
    '../ready': '',
  });
  symlinkSync(towncrier, join(box.bin, 'towncrier'));
  await exits(0, box.run(towncrier, ['build', '--version=1.1.0', '--keep']));
  const theirs = box.read('NEWS.rst');
  box.git('reset', '--hard');
  const notes = await printed(box, 'notes');

  await exits(0, box.commit('wip').foundry('release minor'));
  expect(box.read('NEWS.rst')).toBe(theirs);
  expect(notes).toContain('### Features\n\n- Accept `tabs`. (#7)');
  expect(box.read('../notes').trim()).toBe(notes);
  expect([box.git('ls-files', 'news'), box.git('status', '--porcelain')]).toEqual(['news/README.rst', '']);
});
