import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type TestContext, test } from 'vitest';
import { crate, useRustup } from '../../support/ecosystems/cargo-registry.ts';
import {
  needsPythonTools,
  PYPI_ENTRY,
  PYTHON_PACKAGE,
  pythonTools,
  usePythonTools,
  uvPackage,
} from '../../support/ecosystems/python-index.ts';
import type { Files, Sandbox } from '../../support/sandbox.ts';
import { exits, needsTool, sandbox, until } from '../../support/testing.ts';
import { config, project, SOURCE, WHEEL } from './project.ts';

const UV_ENTRY = { python: PYPI_ENTRY.python, buildArgs: ['--no-build-isolation'] };
const ID_TOKEN = `e30.${Buffer.from('{"aud":"pypi"}').toString('base64url')}.unsigned`;
const PYPISERVER = `
import sys, pypiserver
from wsgiref.simple_server import make_server
app = pypiserver.app(roots=[sys.argv[1]], disable_fallback=True, auther=lambda user, password: password == 'a-password')
server = make_server('127.0.0.1', 0, app)
print('port', server.server_port, flush=True)
server.serve_forever()`;

/** A pushed project that uploads to a real pypiserver. */
async function withPypiserver(
  context: TestContext,
  files: Files,
): Promise<{ box: Sandbox; url: string; uploaded(): string[] }> {
  needsPythonTools(context);
  const box = usePythonTools(await sandbox(files)).initGit();
  mkdirSync(box.path('../packages'));
  const server = box.start(PYPI_ENTRY.python, ['-c', PYPISERVER, box.path('../packages')], { cwd: '..' });
  await until(() => /port \d+\n/.test(server.output()));
  const url = `http://127.0.0.1:${/port (\d+)/.exec(server.output())?.[1]}`;
  Object.assign(box.env, { TWINE_REPOSITORY_URL: `${url}/`, TWINE_PASSWORD: 'a-password' });
  return { box, url, uploaded: () => readdirSync(box.path('../packages')).sort() };
}

function useProgram(box: Sandbox, name: string, path: string): void {
  box.remove(join(box.bin, name));
  symlinkSync(path, join(box.bin, name));
}

test.for([
  ['the newest twine', PYPI_ENTRY, undefined],
  ['the newest uv', UV_ENTRY, undefined],
  ['the oldest uv', UV_ENTRY, join(pythonTools, '../oldest/bin/uv')],
] as const)(
  '%s uploads to pypiserver, and a run without the journal sends nothing twice',
  async ([, entry, uv], context) => {
    const { box, url, uploaded } = await withPypiserver(context, { ...PYTHON_PACKAGE, ...config(entry) });
    if (uv) useProgram(box, 'uv', needsTool(context, uv));
    const refused = await exits(1, box.foundry('release 1.1.0', { env: { TWINE_PASSWORD: 'a-wrong-one' } }));
    expect(refused.output).toContain('the index answered 403');
    const { output } = await exits(0, box.foundry('resume'));
    expect(refused.output + output).not.toMatch(/deprecat/i);
    expect(uploaded()).toEqual([WHEEL, SOURCE]);
    await exits(0, box.foundry('release 1.1.0 --from publish'));
    const install = ['pip', 'install', '--index-url', `${url}/simple`, '--target', '../installed', 'demo-app==1.1.0'];
    await exits(0, box.run('uv', install));
    expect(box.read('../installed/demo_app.py')).toBe('ANSWER = 42\n');
  },
);

test("maturin's wheel gets the crate's version, and no crate is published", async (context) => {
  needsTool(context, 'cargo');
  const releaseCommands = ['git', { type: 'cargo', publish: false }, { type: 'pypi', tool: 'uv', ...UV_ENTRY }];
  const { box, uploaded } = await withPypiserver(context, {
    ...crate('.', 'demo_app'),
    'src/main.rs': 'fn main() {}',
    'pyproject.toml': `[build-system]\nrequires = ["maturin"]\nbuild-backend = "maturin"
[project]\nname = "demo_app"\ndynamic = ["version"]\n[tool.maturin]\nbindings = "bin"\n`,
    '.gitignore': 'target\nCargo.lock\n',
    '.foundryrc': { releaseCommands },
  });
  await exits(0, useRustup(box).foundry('release 1.1.0-rc.1'));
  expect(uploaded()).toEqual([
    expect.stringMatching(/^demo_app-1.1.0rc1-py3-none-.*linux.*whl$/),
    'demo_app-1.1.0rc1.tar.gz',
  ]);
});

test.for(['uv', 'twine'])(
  "%s uses a GitLab job's one ID token for all the files of a workspace",
  async (tool, context) => {
    const hatch = (name: string): string =>
      `[build-system]\nrequires = ["hatchling"]\nbuild-backend = "hatchling.build"\n[project]\nname = "${name}"\nversion = "1.0.0"\n`;
    const files = {
      'pyproject.toml': '[tool.uv.workspace]\nmembers = ["one", "two"]',
      ...{ 'one/pyproject.toml': hatch('one'), 'one/one.py': '', 'two/pyproject.toml': hatch('two'), 'two/two.py': '' },
    };
    const { box, index } = await project(context, files, {
      ...(tool === 'uv' ? UV_ENTRY : PYPI_ENTRY),
      workspaces: 'fixed',
    });
    index.standInFor(box, 'upload.pypi.org', 'pypi.org');
    box.remove('../home/.pypirc');
    box.env.GITLAB_CI = 'true';
    const misnamed = await exits(2, box.foundry('check 1.1.0', { env: { TESTPYPI_ID_TOKEN: ID_TOKEN } }));
    expect(misnamed.output).toContain('the job has no PYPI_ID_TOKEN');
    const { output } = await exits(0, box.foundry('release 1.1.0', { env: { PYPI_ID_TOKEN: ID_TOKEN } }));
    expect([index.names.length, index.usedIdTokens]).toEqual([4, [ID_TOKEN]]);
    expect(output).toContain('https://pypi.org/project/two/1.1.0/');
  },
);

test("Debian's twine is found too old for new metadata and for trusted publishing, before the push", async (context) => {
  const { box } = await project(context, PYTHON_PACKAGE, PYPI_ENTRY);
  useProgram(box, 'twine', needsTool(context, '/usr/bin/twine'));
  const trusted = { HOME: box.bin, TWINE_REPOSITORY_URL: 'http://127.0.0.1:1/', PYPI_ID_TOKEN: ID_TOKEN };
  expect((await exits(2, box.foundry('check 1.1.0', { env: trusted }))).output).toContain(
    'it needs twine 6.1.0 or later',
  );
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('twine cannot read what was built');
  expect(box.remoteGit('tag')).toBe('');
});

test('a file that uv would skip stops the release before the push', async (context) => {
  const { box } = await project(context, uvPackage('.', 'demo_app'));
  const rename = `[ "$1" = build ] && mv "$3/${SOURCE}" "$3/Demo-App-1.1.0.tar.gz"`;
  box.write({ '../renaming/uv': `#!/bin/sh\n${box.bin}/uv "$@" || exit\n${rename}\nexit 0\n` });
  const { output } = await exits(
    1,
    box.foundry('release 1.1.0', { env: { PATH: `${box.path('../renaming')}:${box.env.PATH}` } }),
  );
  expect(output).toContain(`uv would skip Demo-App-1.1.0.tar.gz, which must be named ${SOURCE}`);
  expect(box.remoteGit('tag')).toBe('');
});

test('a version that comes from the tag is built before the tag is pushed', async (context) => {
  const pyproject = `[build-system]\nrequires = ["hatchling", "hatch-vcs"]\nbuild-backend = "hatchling.build"
[project]\nname = "demo_app"\ndynamic = ["version"]\nrequires-python = ">=3"\n[tool.hatch.version]\nsource = "vcs"\n`;
  const { box, index } = await project(context, { 'pyproject.toml': pyproject, 'demo_app.py': '' }, UV_ENTRY);
  box.git('tag', 'v1.0.0');
  await exits(0, box.commit('feat: more').foundry('release auto'));
  expect(index.names).toEqual([WHEEL, SOURCE]);
});
