import { expect, test } from 'vitest';
import { formatDateLike } from '../../../../src/plugins/changelog/document/dates.ts';
import { rstToMarkdown } from '../../../../src/plugins/changelog/document/rst.ts';
import { toSectionBody } from '../../../../src/plugins/changelog/generated.ts';
import { changelog, insert, notesLike } from './changelog.ts';

const headingAfter = (version: string, ...headings: string[]) =>
  insert(headings.map((heading) => `${heading}\n\n- old\n`).join('\n'), { version }).split('\n\n- new')[0];

test.each([
  ['## Version 1.0.0', '## Version 1.1.0'],
  ['# Widget v1.0.0 #', '# Widget v1.1.0 #'],
  ['== 1.0.0 / 2024-01-02', '== 1.1.0 / 2026-03-02'],
  ['### **1.0.0** (January 2, 2024)', '### **1.1.0** (March 2, 2026)'],
  ['**1.0.0** - 2024/01/02', '**1.1.0** - 2026/03/02'],
  ['## 2024-01-02, Version 1.0.0', '## 2026-03-02, Version 1.1.0'],
  ['## 2024.01.02 - 1.0.0', '## 2026.03.02 - 1.1.0'],
  ['## 1.0.0, released 2 Jan 2024', '## 1.1.0, released 2 Mar 2026'],
  ['## 1.0.0 "Otter" (2024-01-02)', '## 1.1.0 (2026-03-02)'],
  ['## [1.0.0] - 2024-01-02 [YANKED]', '## [1.1.0] - 2026-03-02'],
  ['## 1.0.0 - The first one', '## 1.1.0'],
  ['## 1.0.0rc1', '## 1.1.0'],
  ['1.0.0 (Jan 12, 2024)\n====================', '1.1.0 (Mar 2, 2026)\n==================='],
  [
    '------------\n1.0.0 (2024-01-02)\n------------\n\n.. x',
    '------------------\n1.1.0 (2026-03-02)\n------------------',
  ],
  ['## [1.0.0](https://h/compare/v0.9.0...v1.0.0)', '## [1.1.0](https://h/compare/v1.0.0...v1.1.0)'],
  ['## [1.0.0](https://h/tree/1.0.0)', '## [1.1.0](https://h/tree/1.1.0)'],
  ['## [1.0.0](https://h/milestone/4)', '## [1.1.0](URL)'],
  ['<a name="1.0.0"></a>\n## 1.0.0', '<a name="1.1.0"></a>\n## 1.1.0'],
  ['## 1.0.0\n\n_2024-01-02_', '## 1.1.0\n\n_2026-03-02_'],
  ['## 1.0.0\nTue, 02 Jan 2024 10:00:00 GMT', '## 1.1.0\nMon, 02 Mar 2026'],
  [
    '## v1.0.0\n\n[compare changes](https://h/compare/a...v1.0.0)',
    '## v1.1.0\n\n[compare changes](https://h/compare/v1.0.0...v1.1.0)',
  ],
])('the heading %j is followed by %j', (old, heading) => {
  expect(headingAfter('1.1.0', old)).toBe(heading);
});

test('words that every heading has are kept', () => {
  expect(headingAfter('1.1.0', '## 1.0.0 Release', '## 0.9.0 Release')).toBe('## 1.1.0 Release');
});

test('a patch gets the smaller heading where that is the habit, and not where the habit has changed', () => {
  expect(headingAfter('1.1.0', '### 1.0.1', '## 1.0.0', '### 0.9.1')).toBe('## 1.1.0');
  expect(headingAfter('1.0.1', '## 1.0.0', '## <small>0.9.1</small>')).toBe('## <small>1.0.1</small>');
  expect(headingAfter('1.1.0', '## 1.0.1', '# 1.0.0', '# 0.9.1')).toBe('## 1.1.0');
});

test.each([
  [['28th November, 2024'], '2nd March, 2026'],
  [['2024-Nov-28'], '2026-Mar-02'],
  [['May 12, 2024', 'Apr 03, 2024'], 'Mar 02, 2026'],
  [['01/02/2024', '25/12/2023'], '02/03/2026'],
  [['1/2/24'], '3/2/26'],
  [['01.02.2024'], '02.03.2026'],
  [['JUNE 2024'], 'MARCH 2026'],
  [['20240102'], '20260302'],
  [['2024年1月2日'], '2026年3月2日'],
])('after %j the date is %s', (examples, date) => {
  expect(formatDateLike(examples, '2026-03-02')).toBe(date);
});

test.each([
  ['## 1.0.0\n\n### 🐛 Bug Fixes\n\n* a', '### Features\n\n* b\n\n### 🐛 Bug Fixes\n\n* a\n\n### Other Changes\n\n* c'],
  ['## 1.0.0\n#### Fixed\n- a', '#### Added\n- b\n\n#### Fixed\n- a\n\n#### Changed\n- c'],
  ['## 1.0.0\n\n**Bugfixes**\n- a', '**Features**\n- b\n\n**Bugfixes**\n- a\n\n**Other changes**\n- c'],
  ['## 1.0.0\n\nBUG FIXES:\n\n * a', 'FEATURES:\n\n * b\n\nBUG FIXES:\n\n * a\n\nOTHER CHANGES:\n\n * c'],
  ['## 1.0.1\n\n  * a\n\n## 1.0.0\n\n  * a', '  * b\n  * a\n  * c'],
])('bullets and groups follow %j', (text, notes) => {
  expect(notesLike(text, 'fix: a', 'feat: b', 'c')).toBe(notes);
});

test('reStructuredText gets reStructuredText', () => {
  const file = changelog('Log\n===\n\n1.0.0\n-----\n\n*   old\n', 'CHANGES.rst');
  const notes =
    '### Bug fixes\n\n- **io:** close `fd`s &lt;a|b&gt; ([#3](https://h/3))\n\n  Why.\n- deps\n  - a\n\n```js\nrun()\n```';
  expect(toSectionBody(file, notes)).toBe(
    'Bug fixes\n~~~~~~~~~\n\n*   **io:** close ``fd``\\ s <a\\|b> (`#3 <https://h/3>`__)\n\n    Why.\n*   deps\n\n    - a\n\n::\n\n    run()',
  );
});

test('notes written in reStructuredText become Markdown', () => {
  const rst = 'Fixes\n^^^^^\n\n.. a comment\n\n- ``a`` in :class:`~p.Range`, see `docs <https://h>`_. :issue:`3`';
  expect(rstToMarkdown(rst)).toBe('### Fixes\n\n- `a` in `Range`, see [docs](https://h). #3');
});
