import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPackageCommits } from '../../src/git/package-commits.ts';
import { openRepository } from '../../src/git/repository.ts';
import { sandbox } from '../support/testing.ts';

const FOLDERS = ['a', 'a/inner', 'ab', 'é b'];
const COMMITS = 60;

test('one walk finds for each package what git finds, across merges and clocks that run backwards', async () => {
  const box = await sandbox();
  box.git('init', '--quiet', '--template=');
  const shape = fc.record({
    back: fc.nat(3),
    merges: fc.option(fc.nat(6), { freq: 2 }),
    folder: fc.nat(3),
    time: fc.nat(99),
  });
  const stream = fc.sample(shape, { seed: 7, numRuns: COMMITS }).map(({ back, merges, folder, time }, index) => {
    const [first, second] = [Math.max(1, index - back), Math.max(1, index - (merges ?? back))];
    const parents = index === 0 ? '' : `from :${first}\n${second === first ? '' : `merge :${second}\n`}`;
    const header = `commit refs/heads/c${index}\nmark :${index + 1}\ncommitter T <t@example.invalid> ${1e9 + time} +0000`;
    return `${header}\ndata 2\nx\n${parents}M 644 inline ${FOLDERS[folder]}/file${index}\ndata 0\n`;
  });
  execFileSync('git', ['fast-import', '--quiet'], { cwd: box.project, env: box.env, input: stream.join('') });
  const head = box.git('rev-parse', `c${COMMITS - 1}`);
  const all = box.git('rev-list', '--topo-order', head).split('\n');
  expect(box.git('rev-list', '--merges', '--count', head)).not.toBe('0');

  for (const starts of [
    [3, 9, 5, 14],
    [all.length, 2, 20, 0],
    [8, 8, 8, 8],
  ]) {
    const spans = FOLDERS.map((directory, index) => ({
      directory,
      nested: directory === 'a' ? ['a/inner'] : [],
      since: all[starts[index]!],
    }));
    const found = await readPackageCommits((await openRepository(box.project))!, head, spans);
    const expected = spans.map(({ directory, nested, since }) => {
      const paths = [directory, ...nested.map((folder) => `:!${folder}`)];
      const released = new Set(since ? box.git('rev-list', since).split('\n') : []);
      const touching = box.git('rev-list', '--full-history', '--no-merges', head, '--', ...paths).split('\n');
      return touching.filter((hash) => hash && !released.has(hash)).sort();
    });
    expect(expected.flat()).not.toEqual([]);
    expect(found.map((commits) => commits.map(({ hash }) => hash).sort())).toEqual(expected);
  }
});
