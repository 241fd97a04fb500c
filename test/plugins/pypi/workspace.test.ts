import { expect, type TestContext, test } from 'vitest';
import { uvPackage } from '../../support/ecosystems/python-index.ts';
import type { Files } from '../../support/sandbox.ts';
import { exits } from '../../support/testing.ts';
import { project } from './project.ts';

const ROOT =
  '[tool.uv.workspace]\nmembers = ["libs/*", "examples/*"]\n[tool.uv.sources]\ncore = { workspace = true }\n';
const WORKSPACE: Files = {
  'pyproject.toml': ROOT,
  ...uvPackage('libs/app', 'app', 'dependencies = ["core==1.0.0"]'),
  ...uvPackage('libs/core', 'core'),
  ...uvPackage('libs/tool', 'tool'),
  ...uvPackage('examples/demo', 'demo', 'dependencies = ["core>=1"]', '0.1.0'),
};

async function released(context: TestContext, workspaces: string, tags: string[]): ReturnType<typeof project> {
  const { box, index } = await project(context, WORKSPACE, { workspaces, buildArgs: ['--sdist'] });
  await exits(0, box.run('uv', ['lock', '--offline']));
  box.commit('Lock');
  for (const tag of tags) box.git('tag', tag);
  return { box, index };
}

test('fixed: all but the example go out in order, and uv.lock is as uv would write it', async (context) => {
  const { box, index } = await released(context, 'fixed', ['v1.0.0']);
  await exits(0, box.foundry('release 1.1.0rc1'));
  expect(index.names).toEqual(['core-1.1.0rc1.tar.gz', 'tool-1.1.0rc1.tar.gz', 'app-1.1.0rc1.tar.gz']);
  expect(box.remoteGit('show', 'v1.1.0rc1:libs/app/pyproject.toml')).toContain('"core==1.1.0rc1"');
  await exits(0, box.run('uv', ['lock', '--offline']));
  expect(box.git('status', '--porcelain')).toBe('');
});

test.for([
  ['shared', ['v1.0.0'], ['core-1.1.0.tar.gz', 'app-1.1.0.tar.gz'], 'v1.1.0'],
  [
    'independent',
    ['app-v1.0.0', 'core-v1.0.0', 'tool-v1.0.0'],
    ['core-1.1.0.tar.gz', 'app-1.0.1.tar.gz'],
    'app-v1.0.1\ncore-v1.1.0',
  ],
] as const)(
  '%s: what changed goes out with its dependants, and a resume sends what is left',
  async ([mode, before, files, tags], context) => {
    const { box, index } = await released(context, mode, [...before]);
    box.commit('feat: more', { 'libs/core/src/core/more.py': '' });
    index.onUpload(/app/, () => ({ status: 403 }));
    await exits(1, box.foundry('release auto'));
    await exits(0, box.foundry('resume'));
    expect(index.received.map(({ name }) => name)).toEqual([...files, files[1]]);
    expect(box.remoteGit('tag', '--points-at', 'main')).toBe(tags);
  },
);

test('a member alone does not go out while the index lacks the sibling that it needs', async (context) => {
  const { box, index } = await project(context, WORKSPACE, { directory: 'libs/app' });
  const { output } = await exits(2, box.foundry('check 1.1.0'));
  expect(output).toMatch(/app needs core==1.0.0, which is in the checkout and not on.*allowLocalDependencies/s);
  index.stored.push({ name: 'core-1.0.0.tar.gz', bytes: Buffer.from('') });
  await exits(0, box.foundry('check 1.1.0'));
});

test('a root that is released alone names the members that share its version', async (context) => {
  const { box } = await project(context, { ...WORKSPACE, ...uvPackage('.', 'top', ROOT) }, { publish: false });
  expect((await exits(0, box.foundry('check 1.1.0'))).output).toContain(
    'leaves out app, core, tool of the uv workspace',
  );
});
