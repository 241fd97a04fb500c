import { expect, test } from 'vitest';
import { localDependencies } from '../../../../src/plugins/npm/pack/local-dependencies.ts';

const PATHS = ['vendor/tool/package.json', 'vendor/a.tgz', 'node_modules/bundled/package.json'];

test.each([
  ...['file:../tool', 'file:vendor/gone', 'link:vendor/tool', 'portal:../tool', 'workspace:^', 'catalog:'],
  ...['patch:tool@1.0.0#./a.patch', '../tool', '/home/tool', '~/tool', 'C:\\tool', 'git+file:///tool'],
])('%s works only in the checkout', (spec) => {
  expect(localDependencies({ dependencies: { tool: spec } }, PATHS)).toMatchObject([{ key: 'tool' }]);
  expect(localDependencies({ dependencies: { tool: spec } }, PATHS, ['tool'])).toEqual([]);
  expect(localDependencies({ devDependencies: { tool: spec } }, PATHS)).toEqual([]);
});

test.each(['~1.2.0', '*', '', 'next', 'npm:other@1', 'acme/tool#main', 'file:./vendor/tool/', 'file:vendor/a.tgz'])(
  '"%s" works anywhere',
  (spec) => {
    expect(localDependencies({ dependencies: { tool: spec, bundled: 'file:../bundled' } }, PATHS)).toEqual([]);
  },
);
