import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesOf } from '../../src/notes/changes.ts';
import { linksFor } from '../../src/notes/links.ts';
import { inlineMarkdown } from '../../src/notes/markdown.ts';
import { renderNotes } from '../../src/notes/render.ts';
import { commitsOf } from './commits.ts';

function notes(messages: string[], remote?: string) {
  const rendering = { links: linksFor(remote), from: 'v1.0.0', to: 'v2.0.0', listsAll: false };
  return [...renderNotes(changesOf(commitsOf(messages)), rendering)].join('').replace(/\b[0-9a-f]{7,40}\b/g, 'HASH');
}

test('notes are grouped, breaking changes first and housekeeping left out', () => {
  const messages = [
    'feat(api)!: drop callbacks\n\nBREAKING CHANGE: Use promises\neverywhere.\nReviewed-by: Test',
    'fix: close the file\n\nFixes #7, #8',
    'ci: cache',
    'parser: accept tabs',
    'feat: add `--json`',
  ];
  expect(notes(messages).split('\n\n')).toEqual([
    '### Breaking changes',
    '- **api:** drop callbacks (HASH)',
    '  Use promises everywhere.',
    '### Features',
    '- add `--json` (HASH)',
    '### Bug fixes',
    '- close the file (HASH, closes #7, #8)',
    '### Other changes',
    '- parser: accept tabs (HASH)',
  ]);
});

test('a history without conventional commits gets a plain list', () => {
  expect(notes(['Add tabs', 'Fix spaces'])).toBe('- Fix spaces (HASH)\n- Add tabs (HASH)');
});

test('a long list is whole', () => {
  const messages = Array.from({ length: 450 }, (_, index) => `Change ${index}`);
  expect(notes(messages).split('\n').reverse()).toEqual(messages.map((message) => `- ${message} (HASH)`));
});

test('housekeeping is listed where it is all there is', () => {
  expect(notes(['chore: tidy'])).toBe('### Other changes\n\n- tidy (HASH)');
});

test.each([
  ['https://me:hunter22@github.com/o/r.git', 'https://github.com/o/r', 'issues/3 commit/HASH compare/v1.0.0...v2.0.0'],
  ['git@gitlab.com:g/s/r.git', 'https://gitlab.com/g/s/r', '-/issues/3 -/commit/HASH -/compare/v1.0.0...v2.0.0'],
  ['ssh://git@codeberg.org:22/o/r', 'https://codeberg.org/o/r', 'issues/3 commit/HASH compare/v1.0.0...v2.0.0'],
  ['git@bitbucket.org:o/r.git', 'https://bitbucket.org/o/r', 'issues/3 commits/HASH branches/compare/v2.0.0%0Dv1.0.0'],
])('links for the remote %s', (remote, home, pages) => {
  const links = [...notes(['fix: fix it (#3)'], remote).matchAll(/\]\(([^)]+)\)/g)].map((match) => match[1]);
  expect(links).toEqual(pages.split(' ').map((page) => `${home}/${page}`));
});

test.each([
  ['<img src=x> &lt; R&D', '&lt;img src=x&gt; &amp;lt; R&D'],
  ['![a](b) and [c](d)', '!\\[a\\](b) and \\[c\\](d)'],
  ['accept `Array<T>` and $(date)', 'accept `Array<T>` and $(date)'],
  ['\\`<b>`', '\\\\\\`&lt;b&gt;\\`'],
  ['\x1b[31mred\x1b[0m\x07\rover', 'redover'],
  ['## 9.9.9', '\\## 9.9.9'],
  ['__init__ of snake_case in *.py', '\\_\\_init\\_\\_ of snake_case in \\*.py'],
  ['see https://example.invalid/a_b_#12', 'see https://example.invalid/a_b_#12'],
])('%j stays text', (text, markdown) => {
  expect(inlineMarkdown(text, undefined)).toBe(markdown);
});

test('no text opens a tag outside a code span', () => {
  const pieces = fc.constantFrom('`', '``', '\\', ' ', '<b>', 'a', '\n', '[', '#1', '\x1b');
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 14 }), (parts) => {
      const markdown = inlineMarkdown(parts.join(''), undefined);
      // Left to right, as CommonMark reads it: an escape, a whole span, or backticks that nothing closes.
      const outside = markdown.replace(/\\.|(`+)(?!`).*?(?<!`)\1(?!`)|`+/g, '');
      expect(outside).not.toContain('<');
      expect(markdown).not.toContain('\x1b');
    }),
    { seed: 1, numRuns: 5000 },
  );
});
