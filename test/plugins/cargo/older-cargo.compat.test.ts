import { expect, test } from 'vitest';
import { crate } from '../../support/ecosystems/cargo-registry.ts';
import { checksumOf } from '../../support/ecosystems/package-server.ts';
import { exits, sandbox } from '../../support/testing.ts';
import { project, sibling, WORKSPACE } from './project.ts';

const VERSION = 'version = "1.0.0"\n';

test('cargo 1.85 builds every crate of a workspace before the first is public', async (context) => {
  const { box, registry } = await project(
    context,
    { ...WORKSPACE, 'crates/app/src/lib.rs': 'pub use base::missing;' },
    {},
    '1.85',
  );
  await exits(1, box.foundry('release 2.0.0'));
  expect([box.remoteGit('tag'), registry.received]).toEqual(['', []]);
  box.commit('Use what is there', { 'crates/app/src/lib.rs': 'pub use base::answer;' });
  await exits(0, box.foundry('resume'));
  expect(registry.names).toEqual(['base@2.0.0', 'app@2.0.0']);
  expect(box.git('status', '--porcelain')).toBe('');
});

test('cargo 1.85 builds with one copy of a sibling that is not released', async (context) => {
  const files = {
    'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["app", "base", "types"]\n',
    ...crate('app', 'app', VERSION + sibling('base', '1.0.0') + sibling('types', '1.0.0')),
    ...crate('base', 'base', VERSION + sibling('types', '1.0.0')),
    ...crate('types', 'types', VERSION),
    'app/src/lib.rs': 'pub const ONE: types::Thing = base::Thing;',
    'base/src/lib.rs': 'pub use types::Thing;',
    'types/src/lib.rs': 'pub struct Thing;',
  };
  const { box, registry } = await project(context, files, { workspaces: 'shared' }, '1.85');
  await exits(0, box.foundry('release 1.1.0'));
  box.commit('fix: the base', { 'base/src/lib.rs': 'pub use types::Thing;\n' });
  await exits(0, box.foundry('release patch'));
  expect(registry.names.slice(3)).toEqual(['base@1.1.1', 'app@1.1.1']);
});

test('cargo 1.65 publishes to a git index, and is refused for a sparse one', async (context) => {
  const files = {
    'Cargo.toml': '[workspace]\nmembers = ["app", "base"]\n',
    ...crate('app', 'app', VERSION + sibling('base', '1.0.0')),
    ...crate('base', 'base', VERSION),
  };
  const { box, registry } = await project(context, files, {}, '1.65');
  expect((await exits(2, box.foundry('check 1.1.0'))).output).toContain('a sparse index needs 1.68.0 or later');
  const config = { dl: `${registry.url}/dl/{crate}@{version}`, api: registry.url };
  const index = (await sandbox({ 'config.json': config })).initGit({ remote: false });
  box.env.CARGO_REGISTRIES_LOCAL_INDEX = `file://${index.project}`;
  registry.onUpload(/base/, (store) => {
    const answer = store();
    const entry = { name: 'base', vers: '1.1.0', deps: [], features: {}, cksum: checksumOf(registry.stored[0]!) };
    index.commit('Add base', { 'ba/se/base': JSON.stringify(entry) });
    return answer;
  });
  await exits(0, box.foundry('release 1.1.0'));
  expect(registry.names).toEqual(['base@1.1.0', 'app@1.1.0']);
});
