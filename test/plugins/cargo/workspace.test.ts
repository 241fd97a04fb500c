import { expect, test } from 'vitest';
import { crate } from '../../support/ecosystems/cargo-registry.ts';
import type { Files } from '../../support/sandbox.ts';
import { exits } from '../../support/testing.ts';
import { project, sibling } from './project.ts';

const at = (version: string): string => `version = "${version}"\n`;
const workspace = (small: string): Files => ({
  'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["app", "small", "other", "examples/*"]\n',
  ...crate('app', 'app', at('1.0.0') + sibling('small', `=${small}`)),
  ...crate('small', 'small', at(small)),
  ...crate('other', 'other', at('1.0.0')),
  ...crate('examples/demo', 'demo', `${at('0.1.0')}[dependencies]\nsmall.path = "../../small"\n`),
});

test.for([
  ['shared', '1.0.0', ['v1.0.0'], ['small@1.0.1', 'app@1.0.1'], 'v1.0.1'],
  [
    'independent',
    '0.2.0',
    ['app-1.0.0', 'small-0.2.0', 'other-1.0.0'],
    ['small@0.2.1', 'app@1.0.1'],
    'app-1.0.1\nsmall-0.2.1',
  ],
] as const)(
  '%s: what changed goes out with its dependants',
  async ([workspaces, small, before, uploads, tags], context) => {
    const { box, registry } = await project(context, workspace(small), { workspaces, verify: false });
    for (const tag of before) box.git('tag', tag);
    box.commit('fix: a thing', { 'small/src/lib.rs': '' });
    await exits(0, box.foundry('release auto'));
    expect(registry.names).toEqual(uploads);
    expect(box.remoteGit('tag', '--points-at', 'main')).toBe(tags);
    await exits(0, box.run('cargo', ['metadata', '--locked', '--format-version=1']));
  },
);

test('with no mode, a crate with a version of its own keeps it', async (context) => {
  const { box } = await project(context, workspace('7.3.0'), { publish: false });
  box.git('tag', 'v1.0.0');
  await exits(0, box.foundry('release 1.0.1'));
  expect(box.git('diff', '--name-only', 'v1.0.0')).toBe('Cargo.lock\napp/Cargo.toml\nother/Cargo.toml');
});

test('a development dependency that an earlier release meets makes no cycle', async (context) => {
  const files = {
    'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["front", "macros"]\n',
    ...crate('front', 'front', at('0.9.0') + sibling('macros', '=0.9.0')),
    ...crate('macros', 'macros', at('0.9.0')),
  };
  const { box, registry } = await project(context, files, { verify: false });
  await exits(0, box.foundry('release 1.0.0'));
  box.write(crate('macros', 'macros', at('1.0.0') + sibling('front', '1.0.0', 'dev-dependencies')));
  await exits(0, box.run('cargo', ['generate-lockfile']));
  box.commit('Test the macros');
  expect((await exits(2, box.foundry('check 2.0.0'))).output).toMatch(/(front|macros) and \w+ need each other/);
  await exits(0, box.foundry('release 1.0.1'));
  expect(registry.stored.slice(2)).toMatchObject([
    { name: 'macros@1.0.1', needs: [{ version_req: '^1.0.0' }] },
    { name: 'front@1.0.1', needs: [{ version_req: '=1.0.1' }] },
  ]);
  expect(box.git('status', '--porcelain')).toBe('');
});

test('a crate waits for a sibling that an earlier entry publishes, and is refused for one that nobody does', async (context) => {
  const { box, registry } = await project(context, workspace('1.0.0'), { directory: 'app' });
  expect((await exits(2, box.foundry('check 1.1.0'))).output).toContain(
    'small "=1.0.0", which is neither in the registry',
  );
  const entries = ['small', 'app'].map((directory) => ({ type: 'cargo', mark: directory, directory, verify: false }));
  box.commit('Release both', { '.foundryrc': { releaseCommands: ['git', ...entries] } });
  await exits(0, box.foundry('release 1.1.0'));
  expect(registry.names).toEqual(['small@1.1.0', 'app@1.1.0']);
});

test.for([
  ['shared', ['v1.0.0']],
  ['independent', ['heir-1.0.0', 'other-1.0.0']],
] as const)(
  '%s: a changed key of [workspace.package] is a change to the crates that inherit it',
  async ([workspaces, tags], context) => {
    const root = (oldest: string): Files => ({
      'Cargo.toml': `[workspace]\nresolver = "2"\nmembers = ["heir", "other"]\n[workspace.package]\nrust-version = "${oldest}"\n`,
    });
    const files = {
      ...root('1.60'),
      ...crate('heir', 'heir', `${at('1.0.0')}rust-version.workspace = true\n`),
      ...crate('other', 'other', at('1.0.0')),
    };
    const { box, registry } = await project(context, files, { workspaces, verify: false });
    for (const tag of tags) box.git('tag', tag);
    await exits(0, box.commit('feat!: need Rust 1.62', root('1.62')).foundry('release auto'));
    expect(registry.names).toEqual(['heir@2.0.0']);
  },
);
