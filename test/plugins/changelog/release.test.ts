import { expect, test } from 'vitest';
import { printed, released } from '../../release/plan/versions/project.ts';
import { importHistory } from '../../support/import-history.ts';
import { gitProject } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

const KEEP_NOTES = { type: 'customCommand', publish: 'test -e ../ready && cp "$FOUNDRY_NOTES_FILE" ../notes' };

test('a filled Unreleased section becomes the notes, and the rest of the file stays', async () => {
  const before = '# Log\r\n\r\n## [Unreleased]\r\n\r\n- By me\r\n\r\n## [1.0.0] - 2020-01-01\r\n\r\n- Old';
  const box = await released(['changelog', 'git', KEEP_NOTES], { 'History.md': before, '../ready': '' });
  await exits(0, box.commit('feat: add it').foundry('release minor'));
  expect(box.read('History.md').replace(/## \[1\.1\.0\] - [\d-]{10}\r\n\r\n(?=- By me)/, '«»')).toBe(
    before.replace('- By me', '«»- By me'),
  );
  expect(box.read('../notes').trim()).toBe('- By me');
  expect(box.git('status', '--porcelain')).toBe('');
});

test('an Unreleased section with no Latin letter in it is filled', async () => {
  const box = await released(['changelog', 'git'], { 'CHANGELOG.md': '# Log\n\n## Unreleased\n\n- 发布更快\n' });
  expect(await printed(box.commit('feat: add it'), 'notes')).toBe('- 发布更快');
});

test('written notes in another code page are refused before they are published garbled', async () => {
  const log = Buffer.from('# Log\n\n## Unreleased\n\n- \xb7\xa2\xb2\xbc\xd0\xc2\n', 'latin1');
  const box = await released(['changelog', 'git'], { 'CHANGELOG.md': log });
  const { stderr } = await exits(2, box.commit('feat: add it').foundry('release minor'));
  expect(stderr).toMatch(/CHANGELOG.md, line 5: .* neither UTF-8 nor Latin-1/);
});

test('a command writes the notes from the changes, once, and never in a dry run', async () => {
  const command = 'cat > ../input; echo run >> ../runs; test -e ../key && echo "## $FOUNDRY_VERSION" && echo "Told $$"';
  const box = await released([{ type: 'changelog', command }, 'git', KEEP_NOTES]);
  box.commit('feat(x)!: add `touch a` $(touch b)\n\nWhy.', {
    a: 'short\n',
    'yarn.lock': 'locked',
    z: 'long\n'.repeat(99_999),
  });
  expect((await exits(0, box.foundry('release auto --dry-run'))).output).toContain('### Breaking changes');
  expect(box.exists('../runs')).toBe(false);

  expect((await exits(1, box.foundry('release auto'))).stdout).toContain(command);
  expect(box.exists('CHANGELOG.md')).toBe(false);
  await exits(1, box.write({ '../key': '', '../runs': '' }).foundry('resume'));
  await exits(0, box.write({ '../ready': '' }).foundry('resume'));
  expect(box.read('../runs')).toBe('run\n');
  expect(box.read('CHANGELOG.md').replace(/ - [\d-]{10}/, '')).toBe(
    `# Changelog\n\n## 2.0.0\n\n${box.read('../notes').trim()}\n`,
  );
  expect(box.read('../notes')).toMatch(/^Told \d+/);

  const input = JSON.parse(box.read('../input'));
  expect(input).toMatchObject({
    version: '2.0.0',
    previousTag: 'v1.0.0',
    commits: [
      { subject: 'feat(x)!: add `touch a` $(touch b)', body: 'Why.', type: 'feat', scope: 'x', breaking: true },
    ],
    files: ['a', 'yarn.lock', 'z'].map((path) => ({ path, status: 'added' })),
    diffTruncated: true,
  });
  expect(input.diff).toContain('+short');
  expect(input.diff).not.toContain('locked');
  expect(input.diff.length).toBeLessThanOrEqual(200_000);
  expect(box.exists('b')).toBe(false);
});

test('abort takes a new changelog away again', async () => {
  const box = await released(['changelog', { type: 'customCommand', commit: 'false' }, 'git']);
  await exits(1, box.commit('fix: fix it').foundry('release auto'));
  expect(box.read('CHANGELOG.md')).toContain('fix it');
  await exits(0, box.foundry('abort --yes'));
  expect(box.git('status', '--porcelain')).toBe('');
});

test("notes follow the filters and the range, whatever git's own settings are", async () => {
  const box = await released([{ type: 'changelog', paths: 'src', exclude: '\\[no notes\\]' }, 'git']);
  box.commit('feat: one é', { 'src/1': '' }).git('tag', 'v1.1.0');
  box.commit('fix: two <b>', { 'src/2': '' }).commit('fix: three\n\n[no notes]', { 'src/3': '' });
  box.commit('fix: four', { 'docs/4': '' });
  for (const setting of ['i18n.logOutputEncoding=latin1', 'color.ui=always', 'log.follow=true', 'format.pretty=raw']) {
    box.git('config', ...setting.split('='));
  }
  box.git('remote', 'set-url', 'origin', 'https://me:hunter22@gitlab.example.invalid/team/tool.git');
  const listed = async (args: string) => (await printed(box, args)).match(/(?<=^- ).*?(?= \(\[)/gm);
  expect(await listed('notes')).toEqual(['two &lt;b&gt;']);
  expect(await listed('notes 1.1.0')).toEqual(['one é']);
  expect(await listed('notes HEAD~4')).toEqual(['one é', 'two &lt;b&gt;']);

  const notes = await printed(box, 'notes v1.0.0..v1.1.0');
  expect(notes).toContain('(https://gitlab.example.invalid/team/tool/-/compare/v1.0.0...v1.1.0)');
  expect(notes).not.toMatch(/hunter22|two/);
  expect((await exits(2, box.foundry('notes v0.9.0..'))).stderr).toContain('"v0.9.0" is no tag, branch or commit');
});

test('a broken pattern or a missing folder is refused before any change', async () => {
  const box = await released([{ type: 'changelog', include: ['feat('] }, 'git']);
  expect((await exits(2, box.foundry('release patch'))).output).toContain('regular expression');
  box.commit('Move it', { '.foundryrc': { releaseCommands: [{ type: 'changelog', file: 'doc/LOG.md' }, 'git'] } });
  expect((await exits(2, box.foundry('release patch'))).output).toContain('There is no folder');
  expect(box.git('tag')).toBe('v1.0.0');
});

test('300 KB of notes reach the changelog, a shell line and the journal on the remote', async () => {
  const copy = { type: 'customCommand', publish: 'cp "$FOUNDRY_NOTES_FILE" ../notes' };
  const box = await gitProject(['changelog', 'git', copy]);
  const subjects = Array.from({ length: 1500 }, (_, index) => `change ${index} ${'of some length '.repeat(14)}ends`);
  importHistory(
    box,
    subjects.map((subject) => ({ message: `fix: ${subject}` })),
  );
  await exits(0, box.foundry('release 1.2.0', { env: { CI: 'true' } }));
  const notes = box.read('../notes');
  expect([notes.length > 300_000, notes.match(/ ends /g)?.length]).toEqual([true, subjects.length]);
  expect(box.remoteGit('show', 'v1.2.0:CHANGELOG.md').includes(notes.trim())).toBe(true);
});
