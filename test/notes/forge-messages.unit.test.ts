import { expect, test } from 'vitest';
import type { Commit } from '../../src/git/log.ts';
import { changesOf } from '../../src/notes/changes.ts';
import { renderNotes } from '../../src/notes/render.ts';
import { commitsOf, hashOf } from './commits.ts';

const read = (...messages: string[]) =>
  changesOf(commitsOf(messages)).map(
    ({ type, breaking, description }) => `${type ?? 'plain'}${breaking === undefined ? '' : '!'} ${description}`,
  );

function listed(commits: Commit[]): string[] {
  const rendering = { links: undefined, from: undefined, to: undefined, listsAll: false };
  return [...renderNotes(changesOf(commits), rendering)].join('').match(/(?<=^- ).*(?= \(\w{7})/gm) ?? [];
}

/** One commit on main, a branch from it, and their merge. */
function merged(merge: string, ...branch: string[]): Commit[] {
  return commitsOf(['Tidy up', ...branch, merge]).map((commit, age, { length }) => {
    const index = length - 1 - age;
    return { ...commit, parents: (age === 0 ? [0, index - 1] : [index - 1]).map(hashOf) };
  });
}

test.each([
  ['Merged PR 12: feat(api): accept tabs', ['feat accept tabs']],
  ['Merged PR 12: Release 1.2.0', []],
  ['Merged PR 12: Tabs\n\n- feat!: accept tabs\n\nRelated work items: #3', ['feat! accept tabs']],
  ['Pull request #4: fix: close it', ['fix close it']],
  ['Merged in tabs (pull request #4)\n\nfeat: accept tabs\n\n* wip', ['feat accept tabs']],
  ['Parser (#12)\n\n* fix: close it\n\n* wip\n\n* feat: tabs', ['fix close it (#12)', 'feat tabs (#12)']],
  ['Parser\n\n* fix: a\r\n\r\n* feat: b\r\n\r\nBREAKING CHANGE: gone', ['fix a', 'feat! b']],
  ['Parser\n\n* fix: a\n\n* wip\n\nBREAKING CHANGE: gone', ['fix! a']],
  ['fix: close it (#12)\n\n* feat!: a first try', ['fix close it (#12)']],
  [`Squashed commit of the following:\n\ncommit ${hashOf(7)}\nAuthor: A\nDate:   B\n\n    feat: tabs`, ['feat tabs']],
])('%j is read through', (message, changes) => {
  expect(read(message)).toEqual(changes);
});

test.each([
  '<details><summary>Notes</summary>\n\nQUOTE\n\n</details>',
  '<details>\n<details>\n</details>\nQUOTE\n</details>',
  '<details>\n\nQUOTE\n\n(cut short)',
  '<blockquote>\nQUOTE\n</blockquote>',
  '```\nQUOTE\n```',
  '<!--\nQUOTE\n-->',
  '### Release Notes\n\nQUOTE',
])('what %j quotes does not count', (body) => {
  expect(read(`Bump other to 14\n\n${body.replace('QUOTE', '* feat: theirs\n\nBREAKING CHANGE: theirs')}`)).toEqual([
    'plain Bump other to 14',
  ]);
});

test.each(['<details>\nlog\n</details>', 'Renders a <details> element.', '```\ncode\n```'])(
  'a footer after %j counts',
  (body) => {
    expect(read(`fix: a\n\n${body}\n\nBREAKING CHANGE: ours`)).toEqual(['fix! a']);
  },
);

test('a reverted squash leaves nothing', () => {
  const squash = 'Parser (#12)\n\n* fix: a\n\n* feat: b';
  expect(read(squash, `Revert "Parser (#12)"\n\nThis reverts commit ${hashOf(0)}.`)).toEqual([]);
  expect(read(squash, 'Revert "Parser" (#13)')).toEqual([]);
});

test('a reverted merge takes its branch with it', () => {
  const commits = merged('Merge pull request #1 from a/b\n\nfeat: tabs', 'feat: accept tabs');
  const body = `This reverts commit ${hashOf(2)}, reversing`;
  const revert = { hash: hashOf(3), parents: [hashOf(2)], subject: 'Revert "Merge"', body, files: [] };
  expect(listed([revert, ...commits])).toEqual(['Tidy up']);
});

test("a project's own types are types", () => {
  expect(changesOf(commitsOf(['security(x): a']), { types: ['security'] })[0]?.type).toBe('security');
});

test('an earlier commit of the same release is left out', () => {
  const changes = changesOf(commitsOf(['Ship 1.1.0!', 'fix: a']), { releaseMessage: 'Ship 1.1.0!\n\nAt last.' });
  expect(changes.map(({ subject }) => subject)).toEqual(['fix: a']);
});

test.each([
  ['feat: tabs (#1)', ['feat: tabs'], ['tabs']],
  ['Merged PR 1: feat: tabs', ['wip', 'feat: accept tabs', 'fix: close it'], ['accept tabs', 'close it']],
  ['Merge pull request #1 from a/b\n\nfeat: tabs', ['wip', 'more'], ['tabs (#1)']],
  ["Merge branch 'b' into 'main'\n\nfeat: tabs\n\nSee merge request a/b!1", ['wip'], ['tabs']],
  ["Merge pull request 'feat: tabs' (#1) from b into main", ['wip'], ['tabs (#1)']],
  ['Merge pull request #1 from a/b\n\nTabs', ['Accept tabs'], ['Accept tabs']],
])('the merge %j is listed once', (merge, branch, entries) => {
  expect(listed(merged(merge, ...branch))).toEqual([...entries, 'Tidy up']);
});

test('a cherry-pick is listed once, and two pull requests with one title twice', () => {
  expect(listed(commitsOf(['fix: a (#1)', 'fix: a', 'fix: b (#2)', 'fix: b (#3)']))).toEqual([
    'b (#3)',
    'b (#2)',
    'a (#1)',
  ]);
});

test('a squash of housekeeping is listed by its title', () => {
  expect(listed(commitsOf(['Accept tabs\n\n* wip\n\n* docs: explain']))).toEqual(['Accept tabs']);
});

test('entries sort by scope', () => {
  expect(listed(commitsOf(['fix(b): 1', 'fix: 2', 'fix(A): 3', 'fix(b): 4']))).toEqual([
    '2',
    '**A:** 3',
    '**b:** 4',
    '**b:** 1',
  ]);
});
