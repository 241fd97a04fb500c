import { expect, test } from 'vitest';
import { checksumOf, loseReply } from '../../support/ecosystems/package-server.ts';
import { PYPI_ENTRY, PYTHON_PACKAGE, uvPackage } from '../../support/ecosystems/python-index.ts';
import { exits } from '../../support/testing.ts';
import { project, SOURCE, WHEEL } from './project.ts';

const APP = uvPackage('.', 'demo_app');

test('twine sends a beta that was built apart from old files, once the token is fixed', async (context) => {
  const { box, index } = await project(context, { ...PYTHON_PACKAGE, 'dist/demo_app-0.1.0.tar.gz': 'old' }, PYPI_ENTRY);
  index.logIn(box, 'an-expired-token');
  const { output } = await exits(1, box.foundry('release 1.1.0-beta.1'));
  expect(output).toContain('the index answered 403');
  expect(output).not.toContain('git does not track');
  // twine would pass over a section that is not listed, and upload to PyPI itself.
  index.logIn(box).onUpload(/whl/, loseReply);
  box.write({ '../home/.pypirc': `[distutils]\nindex-servers = other\n${box.read('../home/.pypirc')}` });
  const resumed = await exits(0, box.foundry('resume'));
  expect(index.received.map(({ name }) => name)).toEqual([
    'demo_app-1.1.0b1-py3-none-any.whl',
    'demo_app-1.1.0b1.tar.gz',
  ]);
  expect(resumed.output).not.toContain('-m build');
  expect(resumed.output).not.toContain(index.token);
  expect(box.git('status', '--porcelain')).toBe('');
});

test('resume uploads only the missing file, with the same bytes, while the index hides the other', async (context) => {
  const { box, index } = await project(context, APP);
  index.hides = true;
  index.onUpload(/tar/, () => ({ status: 403 }));
  await exits(1, box.foundry('release minor'));
  await exits(0, box.foundry('resume'));
  const [, refused, taken] = index.received;
  expect(index.received.map(({ name }) => name)).toEqual([WHEEL, SOURCE, SOURCE]);
  expect(checksumOf(taken!)).toBe(checksumOf(refused!));
});

test("someone else's file is a conflict, and an index that fails is never taken for empty", async (context) => {
  const { box, index } = await project(context, APP);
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
  const { box, index } = await project(context, APP);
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
  const { box, index } = await project(context, APP);
  index.logIn(box, '').stored.push({ name: 'demo-app-1.1.tar.gz', bytes: Buffer.from('theirs') });
  const { output } = await exits(2, box.foundry('release 1.1.0', { env: { ACTIONS_ID_TOKEN_REQUEST_URL: index.url } }));
  expect(output).toContain('demo_app 1.1.0 is already on');
  expect(output).toContain('trusted publishing cannot work: the index does not offer it');
  expect((await exits(2, box.foundry('release 1.2.0-next.1'))).output).toContain('PEP 440');
  expect(box.git('status', '--porcelain')).toBe('');
});

test('a private package gets its version, and needs no login', async (context) => {
  const { box, index } = await project(context, { ...APP, '.pypi-private': '' });
  index.logIn(box, '');
  await exits(0, box.foundry('release 1.1.0'));
  expect(box.remoteGit('show', 'v1.1.0:pyproject.toml')).toContain('version = "1.1.0"');
  expect(index.received).toEqual([]);
});

test("uv's named index gets the files, and an exit code of 0 alone is no upload", async (context) => {
  const { box, index } = await project(context, APP);
  const named = `[[tool.uv.index]]\nname = "own"\nurl = "${index.url}/simple"\npublish-url = "${index.url}/upload"\n`;
  box.commit('Name the index', uvPackage('.', 'demo_app', named)).remove('../home/.pypirc');
  Object.assign(box.env, { UV_PUBLISH_INDEX: 'own', UV_PUBLISH_TOKEN: index.token });
  box.write({ '../idle/uv': `#!/bin/sh\n[ "$1" = publish ] || exec ${box.bin}/uv "$@"\n` });
  const idle = { PATH: `${box.path('../idle')}:${box.env.PATH}` };
  expect((await exits(1, box.foundry('release 1.1.0', { env: idle }))).output).toContain(`${WHEEL} was not uploaded`);
  await exits(0, box.foundry('resume'));
  expect(index.names).toEqual([WHEEL, SOURCE]);
});
