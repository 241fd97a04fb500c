import { expect, type TestContext, test } from 'vitest';
import { checksumOf, loseReply } from '../../support/ecosystems/package-server.ts';
import { needsPythonTools, PYPI_ENTRY, PYTHON_PACKAGE, PythonIndex } from '../../support/ecosystems/python-index.ts';
import type { Files, Sandbox } from '../../support/sandbox.ts';
import { exits, sandbox } from '../../support/testing.ts';

const WHEEL = 'demo_app-1.1.0-py3-none-any.whl';
const SOURCE = 'demo_app-1.1.0.tar.gz';

async function project(context: TestContext, files: Files = {}): Promise<{ box: Sandbox; index: PythonIndex }> {
  needsPythonTools(context);
  const box = await sandbox({ ...PYTHON_PACKAGE, '.foundryrc': { releaseCommands: ['git', PYPI_ENTRY] }, ...files });
  return { box: box.initGit(), index: (await new PythonIndex().start()).logIn(box) };
}

test('a beta is built apart from old files, and goes out once the token is fixed', async (context) => {
  const { box, index } = await project(context, { 'dist/demo_app-0.1.0.tar.gz': 'old' });
  index.logIn(box, 'an-expired-token');
  const { output } = await exits(1, box.foundry('release 1.1.0-beta.1'));
  expect(output).toContain('the index answered 403');
  index.logIn(box).onUpload(/whl/, loseReply);
  const resumed = await exits(0, box.foundry('resume'));
  expect(index.received.map(({ name }) => name)).toEqual([
    'demo_app-1.1.0b1-py3-none-any.whl',
    'demo_app-1.1.0b1.tar.gz',
  ]);
  expect(resumed.output).not.toContain('-m build');
  expect(resumed.output).not.toContain(index.token);
  expect(box.git('status', '--porcelain')).toBe('');
  expect((await exits(0, box.foundry('next prerelease'))).stdout).toBe('1.1.0-beta.2\n');
});

test('resume uploads only the missing file, with the same bytes, while the index hides the other', async (context) => {
  const { box, index } = await project(context);
  index.hides = true;
  index.onUpload(/tar/, () => ({ status: 403 }));
  await exits(1, box.foundry('release minor'));
  await exits(0, box.foundry('resume'));
  const [, refused, taken] = index.received;
  expect(index.received.map(({ name }) => name)).toEqual([WHEEL, SOURCE, SOURCE]);
  expect(checksumOf(taken!)).toBe(checksumOf(refused!));
});

test("someone else's file is a conflict, and an index that fails is never taken for empty", async (context) => {
  const { box, index } = await project(context);
  index.style = 'plain';
  await exits(0, box.foundry('release minor --until publish:pypi'));
  index.stored.push({ name: SOURCE, bytes: Buffer.from('theirs') });
  index.readStatus = 403;
  expect((await exits(1, box.foundry('resume'))).output).toContain('answered 403');
  index.readStatus = undefined;
  expect((await exits(1, box.foundry('resume'))).output).toContain(`${SOURCE} that this release did not build`);
  expect(index.received).toEqual([]);
});

test('another machine builds again, and uploads what the first did not', async (context) => {
  const { box, index } = await project(context);
  index.style = 'html';
  box.env.CI = 'true';
  index.onUpload(/tar/, () => ({ status: 403 }));
  await exits(1, box.foundry('release 1.1.0'));
  box.git('clone', '--quiet', box.remote, '../second');
  await exits(0, box.foundry('resume', { cwd: '../second' }));
  expect(index.received.map(({ name }) => name)).toEqual([WHEEL, SOURCE, SOURCE]);
  expect(index.names).toEqual([WHEEL, SOURCE]);
});

test('the checks find a taken version, a missing token and a version that Python cannot spell', async (context) => {
  const { box, index } = await project(context);
  index.logIn(box, '').stored.push({ name: 'demo-app-1.1.tar.gz', bytes: Buffer.from('theirs') });
  const { output } = await exits(2, box.foundry('release 1.1.0'));
  expect(output).toContain('demo_app 1.1.0 is already on');
  expect(output).toContain('There is no token');
  await exits(0, box.foundry('check 1.2.0', { env: { PYPI_ID_TOKEN: 'an-identity-token' } }));
  expect((await exits(2, box.foundry('release 1.2.0-next.1'))).output).toContain('PEP 440');
  expect(box.git('status', '--porcelain')).toBe('');
});

test('a private package gets its version, and needs no login', async (context) => {
  const { box, index } = await project(context, { '.pypi-private': '' });
  index.logIn(box, '');
  await exits(0, box.foundry('release 1.1.0'));
  expect(box.remoteGit('show', 'v1.1.0:pyproject.toml')).toContain('version = "1.1.0"');
  expect(index.received).toEqual([]);
});

// Takes the arguments and variables that uv's manual gives.
const UV = `#!/usr/bin/env node
const fs = require('node:fs');
const [command, flag, value, file] = process.argv.slice(2);
const { UV_PUBLISH_USERNAME, UV_PUBLISH_PASSWORD, UV_PUBLISH_TOKEN, UV_PUBLISH_INDEX, BUILT } = process.env;
if (command === 'build' && flag === '--out-dir') {
  fs.mkdirSync(value, { recursive: true });
  for (const name of ['.gitignore', BUILT]) fs.writeFileSync(value + '/' + name, name);
} else if (command === 'publish' && flag === '--publish-url' && !UV_PUBLISH_TOKEN && !UV_PUBLISH_INDEX) {
  const body = new FormData();
  body.set('content', new Blob([fs.readFileSync(file)]), file.split('/').pop());
  const headers = { authorization: 'Basic ' + btoa(UV_PUBLISH_USERNAME + ':' + UV_PUBLISH_PASSWORD) };
  fetch(value, { method: 'POST', body, headers }).then(({ ok }) => process.exit(ok ? 0 : 2));
} else process.exit(2);
`;

test('a uv project goes to its named index, and a build of another version does not', async () => {
  const index = await new PythonIndex().start();
  const named = `[[tool.uv.index]]\nname = "own"\nurl = "${index.url}/simple"\npublish-url = "${index.url}/upload"\n`;
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['pypi'] },
    'pyproject.toml': `${PYTHON_PACKAGE['pyproject.toml']}${named}`,
    'uv.lock': '',
    '../bin/uv': UV,
  });
  Object.assign(box.env, {
    UV_PUBLISH_INDEX: 'own',
    UV_PUBLISH_TOKEN: index.token,
    BUILT: 'demo_app-1.1.1.dev0.tar.gz',
  });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('which is not version 1.1.0');
  await exits(0, box.foundry('resume', { env: { BUILT: WHEEL } }));
  expect(index.names).toEqual([WHEEL]);
});
