import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isFilled, notesIn, sectionAhead } from '../../../../src/plugins/changelog/document/written.ts';
import { changelog, insert } from './changelog.ts';

const SECTION = '## 1.1.0 - 2026-03-02\n\n- new\n';
const OLD = '## 1.0.0 - 2020-01-01\n\n- old\n';

function written(text: string, version: string | undefined) {
  const file = changelog(text);
  const section = sectionAhead(file, { version, previousTag: 'v1.0.0' });
  return section && isFilled(file, section) ? notesIn(file, section) : undefined;
}

// Each file is written with the inserted text «marked», and the removed text ‹marked›.
test.each([
  ['an empty file', `«${SECTION}»`],
  ['a title and no final newline', `# Changes\nAll of them.«\n\n${SECTION}»`],
  ['a title that names a standard', `# Changelog (SemVer 2.0.0)\n\n«${SECTION}\n»${OLD}`],
  ['a title with a version', `# Changelog for Widget 1.0\n\n«${SECTION}\n»${OLD}`],
  ['a guide above the releases', `## Upgrading to 1.0\n\nRead on.\n\n«${SECTION}\n»${OLD}`],
  ['front matter', `---\ntitle: Widget 1.0\n---\n\n«${SECTION}\n»${OLD}`],
  ['CRLF', `# Log\n\n«${SECTION}\n»${OLD}`.replaceAll('\n', '\r\n')],
  ['a prerelease of the version', `«${SECTION}\n»## 1.1.0-rc.1 - 2020-01-01\n\n- old\n`],
  ['a higher release', `## 2.0.0 - 2021-01-01\n\n- big\n\n«${SECTION}\n»${OLD}`],
  ['the oldest release first', `## 0.9.0 - 2019-01-01\n\n- first\n\n${OLD}«\n${SECTION}»`],
  ['a line for each version', '# Log\n«1.1.0 - new\n»1.0.0 - Old\n0.9.0 - Older\n'],
  ['plain lines for headings', '«v1.1.0:\n- new\n\n»v1.0.0:\n- old\n'],
  [
    'words before each version',
    'Log\n\n«Changes in 1.1.0\n\n- new\n\n»Changes in 1.0.0\n\n- b\n\nChanges in 0.9.0\n\n- a\n',
  ],
  [
    'a name before each version',
    '«Widget 1.1.0 (2026-03-02)\n- new\n\n»Widget 1.0.0 (2020-01-01)\n- b\n\nWidget 0.9.0 (2019-01-01)\n- a\n',
  ],
  [
    'starred lines for headings',
    'News\n\n«* Changes in release 1.1.0\n\n- new\n\n»* Changes in release 1.0.0\n\n- b\n\n* Changes in release 0.9.0\n\n- a\n',
  ],
  ['sentences that begin alike', '«1.1.0\n- new\n\n»1.0.0\n- old\n\nNeeds Node 18.0\n\nNeeds Node 20.1 on Windows\n'],
  ['examples in a fence and a comment', `# Log\n\n~~~\n## 1.1.0\n~~~\n<!--\n## 1.1.0\n-->\n\n«${SECTION}\n»${OLD}`],
  ['an Unreleased of empty groups', `## Unreleased\n\n### Added\n\n-\n<!-- here -->\n\n«${SECTION}\n»${OLD}`],
  ['a template for notes', `## dev\n\n- \\[Short description of a change.\\]\n\n«${SECTION}\n»${OLD}`],
  ['an empty Unreleased at the end', '## [Unreleased]\n\n«## [1.1.0] - 2026-03-02\n\n- new\n\n»[unreleased]: x\n'],
  ['a section written ahead', `# Log\n\n## 1.1.0\n\n- mine\n\n${OLD}`],
  ['an empty section for the version', '## 1.1.0\n«\n- new\n»\n## 1.0.0\n'],
  ['notes under Latest Changes', `## Latest Changes\n«\n## 1.1.0 - 2026-03-02\n»\n- mine\n\n${OLD}`],
  ['a later version written ahead', `## 2.0.0 - TBD\n\n- some day\n\n«${SECTION}\n»${OLD}`],
  ['a marker in the heading', `## 1.1.0 ‹(pending)›«- 2026-03-02»\n\n- mine\n\n${OLD}`],
  ['a marker and a name', `## 1.1.0 "Otter" (‹2026-??-??›«2026-03-02»)\n\n- mine\n\n${OLD}`],
  ['a marker and no release', '## 1.1.0 (‹unreleased›«2026-03-02»)\n\n- mine\n'],
  [
    'a marker below the heading',
    '## 1.1.0\n\n‹Unreleased›«Released 2026-03-02»\n\n- mine\n\n## 1.0.0\n\nReleased 2020-01-01\n',
  ],
  ['a pending patch', `## ‹1.0.1 - Unreleased›«1.1.0 - 2026-03-02»\n\n- ‹Nothing changed yet.›«new»\n\n${OLD}`],
  ['a version in development', `## ‹1.1.0.dev0›«1.1.0 - 2026-03-02»\n\n- mine\n\n${OLD}`],
  ['an open version', `## ‹1.x (unreleased)›«1.1.0 - 2026-03-02»\n\n- mine\n\n${OLD}`],
  [
    'Keep a Changelog',
    '## [Unreleased]\n«\n## [1.1.0] - 2026-03-02\n»\n- mine\n\n## [1.0.0] - 2020-01-01\n\n' +
      '[unreleased]: h/compare/‹v1.0.0›«v1.1.0»...HEAD\n«[1.1.0]: h/compare/v1.0.0...v1.1.0\n»[1.0.0]: h/compare/v0.9.0...v1.0.0\n',
  ],
  [
    'definitions oldest first',
    '«## [v1.1.0]\n\n- new\n\n»## [v1.0.0]\n\n## [v0.9.0]\n\n[v0.9.0]: t/v0.9.0\n[v1.0.0]: t/v1.0.0\n«[v1.1.0]: t/v1.1.0\n»',
  ],
  ['a label', '«.. _v1-1-0:\n\n1.1.0\n~~~~~\n\n- new\n\n».. _v1-0-0:\n\n1.0.0\n~~~~~\n\n- old\n'],
])('a changelog with %s', (_name, marked) => {
  const after = marked.replace(/‹[^›]*›|[«»]/g, '');
  expect(insert(marked.replace(/«[^»]*»|[‹›]/g, ''))).toBe(after);
  expect(insert(after)).toBe(after);
});

test('a heading that the project adds only while there are notes is renamed', () => {
  const text = '*unreleased*\n~~~~~~~~~~~~\n\n* mine\n\n1.0 - 2020-01-01\n~~~~~~~~~~~~~~~~\n\n* old\n';
  expect(insert(text, { renamesUnreleased: true })).toBe(
    text.replace(/^.*\n.*/, '1.1.0 - 2026-03-02\n~~~~~~~~~~~~~~~~~~'),
  );
});

test('packages that share a changelog each get a section', () => {
  const text = insert(insert('## a@1.1.0\n\n- old\n', { sharedAs: '@s/b' }), { sharedAs: 'c' });
  expect(text.match(/^## .*/gm)).toEqual(['## c@1.1.0', '## @s/b@1.1.0', '## a@1.1.0']);
  expect(insert(text, { sharedAs: '@s/b' })).toBe(text);
});

test('a filled Unreleased is the notes, before and after it has become the section', () => {
  const mine = '### Node 18.0 is needed\n\n- mine';
  const text = `# Log\n\n## [Unreleased]\n\n${mine}\n\n[unreleased]: x\n`;
  expect(written(text, '1.1.0')).toBe(mine);
  expect(written(insert(text), '1.1.0')).toBe(mine);
  expect(written(insert(text), '1.2.0')).toBeUndefined();
});

test('written notes lose comments and empty groups, and keep their links', () => {
  const text =
    '## Next\n\n### New\n\n<!-- here -->\n\n### Fixed\n\n- a [#1]\n\n### Docs\n\n## 1.0.0\n\n[#1]: x\n[#2]: y\n';
  expect(written(text, '1.1.0')).toBe('### Fixed\n\n- a [#1]\n\n[#1]: x');
});

test('with no version given, the nearest section above the last release is the notes', () => {
  expect(written(`## 2.0.0 - TBD\n\n- later\n\n## 1.1.0\n\n- next\n\n${OLD}`, undefined)).toBe('- next');
  expect(written(OLD, undefined)).toBeUndefined();
});

test('whatever the file holds, the section goes in once and no entry goes out', () => {
  const line = fc.constantFrom(
    '# Log',
    '## Unreleased',
    '## [1.0.0]',
    '## 1.0.1 (TBD)',
    '### Added',
    '- é',
    '',
    '[1.0.0]: x',
    '---',
    'a',
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 10 }), fc.constantFrom('\n', '\r\n'), (lines, lineEnd) => {
      const text = lines.join(lineEnd);
      expect(insert(text).match(/é|\ba\b/g)).toEqual(text.match(/é|\ba\b/g));
      expect(insert(text).match(/^#+ \[?1\.1\.0/gm)).toHaveLength(1);
      expect(insert(insert(text))).toBe(insert(text));
    }),
    { seed: 1, numRuns: 1000 },
  );
});
