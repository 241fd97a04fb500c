import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeTextFile, editText } from '../../../src/edits/text-file.ts';
import { insertSection, writtenNotes } from '../../../src/plugins/changelog/insert.ts';

const added = { version: '1.1.0', date: '2026-01-02', notes: '- new', comparison: 'URL' };
const SECTION = '## 1.1.0 - 2026-01-02\n\n- new\n';

function insert(text: string): string {
  const file = decodeTextFile('CHANGELOG.md', Buffer.from(text));
  return editText(file, insertSection(file.text, added)).after.toString();
}

// Each file is written with the inserted text «marked».
test.each([
  ['an empty file', `«${SECTION}»`],
  ['a title and no final newline', `# Changes\nAll of them.«\n\n${SECTION}»`],
  ['a title that names a standard', `# Changelog (SemVer 2.0.0)\n\n«${SECTION}\n»## 1.0.0\n`],
  ['CRLF and a byte-order mark', `\ufeff# Log\n\n«${SECTION}\n»## 1.0.0\n- old`.replaceAll('\n', '\r\n')],
  ['a prerelease of the version', `«${SECTION}\n»## 1.1.0-rc.1\n\n- old\n`],
  ['underlined headings', `Log\n===\n\n«${SECTION}\n»1.0.0 / 2020-01-01\n---\n\n- old\n`],
  ['a line for each version', `# Log\n«\n${SECTION}\n»1.0.0 - Old\n`],
  ['examples in a fence and a comment', `# Log\n\n~~~\n## 1.1.0\n~~~\n<!--\n## 1.1.0\n-->\n\n«${SECTION}\n»## 1.0.0\n`],
  ['linked headings', '«## [v1.1.0](URL) (2026-01-02)\n\n- new\n\n»<a name="1"></a>\n### [v1.0.1](x) (2020-01-01)\n'],
  ['an Unreleased of empty groups', `## Unreleased\n\n### Added\n\n-\n<!-- here -->\n\n«${SECTION}\n»## 1.0.0\n`],
  ['an empty Unreleased at the end', '## [Unreleased]\n\n«## [1.1.0] - 2026-01-02\n\n- new\n\n»[unreleased]: x\n'],
  ['a section written ahead', '# Log\n\n## 1.1.0\n\n- mine\n'],
  ['an empty section for the version', '## 1.1.0\n«\n- new\n»\n## 1.0.0\n'],
  [
    'Keep a Changelog',
    '## [Unreleased]\n«\n## [1.1.0] - 2026-01-02\n»\n- mine\n\n## [1.0.0] - 2020-01-01\n\n[unreleased]: x\n«[1.1.0]: URL\n»[1.0.0]: y\n',
  ],
])('a changelog with %s', (_name, marked) => {
  const after = marked.replace(/[«»]/g, '');
  expect(insert(marked.replace(/«[^»]*»/g, ''))).toBe(after);
  expect(insert(after)).toBe(after);
});

test('a filled Unreleased is the notes, before and after it has become the section', () => {
  const mine = '### Node 18.0 is needed\n\n- mine';
  const text = `# Log\n\n## [Unreleased]\n\n${mine}\n\n[unreleased]: x\n`;
  expect(writtenNotes(text, '1.1.0')).toBe(mine);
  expect(writtenNotes(insert(text), '1.1.0')).toBe(mine);
  expect(writtenNotes(insert(text), '1.2.0')).toBeUndefined();
});

test('whatever the file holds, the section goes in once and nothing goes out', () => {
  const line = fc.constantFrom(
    '# Log',
    '## Unreleased',
    '## [1.0.0]',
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
      expect(insertSection(text, added).every(({ start, end }) => start === end)).toBe(true);
      expect(insert(text).match(/^#+ \[?1\.1\.0/gm)).toHaveLength(1);
      expect(insert(insert(text))).toBe(insert(text));
    }),
    { seed: 1, numRuns: 500 },
  );
});
