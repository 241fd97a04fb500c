import { expect, test } from 'vitest';
import { detected, released } from '../../detect/released-project.ts';
import type { Files } from '../../support/sandbox.ts';

const versions = ['1.0.0', '1.1.0', '1.2.0'];
const upTo = (last: string): string =>
  versions
    .filter((version) => version <= last)
    .reverse()
    .map((version) => `## ${version}\n\n- A change.\n`)
    .join('\n');
const workspace = (version: string): Files => ({
  'package.json': { private: true, workspaces: ['a', 'b'] },
  'a/package.json': { name: 'a', version },
  'b/package.json': { name: 'b', version },
  'a/CHANGELOG.md': upTo(version),
});

test.for<[string, (version: string) => Files, object | undefined]>([
  ['one that is kept', (version) => ({ 'CHANGELOG.md': upTo(version) }), {}],
  ['one that was given up', () => ({ 'CHANGELOG.md': upTo('1.0.0') }), undefined],
  ['a pointer to the releases', () => ({ 'CHANGELOG.md': 'See https://example.test/releases' }), undefined],
  [
    'one in another place',
    (version) => ({ 'CHANGELOG.md': 'See site/news.md', 'site/news.md': upTo(version) }),
    { file: 'site/news.md' },
  ],
  ['those of the packages', workspace, { packages: 'only' }],
  ['those and the root', (version) => ({ ...workspace(version), 'CHANGELOG.md': upTo(version) }), { packages: true }],
])('%s', async ([, filesAt, options]) => {
  expect((await detected(await released(filesAt, { versions }), 'changelog'))[0]).toEqual(options);
});

test('one that the last two releases passed over, after as many that kept it', async () => {
  const box = await released(() => ({ 'CHANGELOG.md': upTo('1.1.0') }), { versions: [...versions, '1.3.0'] });
  expect(await detected(box, 'changelog')).toEqual([]);
});
