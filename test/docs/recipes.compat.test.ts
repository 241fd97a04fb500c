import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { checkout, type Files, type Sandbox } from '../support/sandbox.ts';
import { exits, needsTool, sandbox } from '../support/testing.ts';
import { examplesOf } from './pages.ts';

const EXAMPLES = examplesOf('docs/recipes.md');

/** Stores what is sent to it, and serves it again. `pathOf` says where a POST's body is then found. */
async function startFileServer(pathOf = (path: string) => path) {
  const files = new Map<string, Buffer>();
  const uploads: string[] = [];
  const server = createServer(async (request, response) => {
    const [path, body] = [request.url!, await buffer(request)];
    if (!['PUT', 'POST'].includes(request.method!))
      return response.writeHead(files.has(path) ? 200 : 404).end(files.get(path));
    files.set(pathOf(path), body);
    uploads.push(path);
    response.end('Stored');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, files, uploads };
}

async function project(recipe: string, files: Files): Promise<Sandbox> {
  return (await sandbox({ '.foundryrc': EXAMPLES[recipe]!, ...files })).initGit();
}

/** Releases, and then goes over the publish steps again, as a resume does after a kill. */
async function releaseTwice(box: Sandbox, env: Record<string, string>): Promise<void> {
  await exits(0, box.foundry('release 1.2.0', { env }));
  expect((await exits(0, box.foundry('release 1.2.0 --from publish', { env }))).stdout).toContain(
    'Step already complete',
  );
}

test('Maven', async (context) => {
  needsTool(context, 'mvn');
  const plugins = join(checkout, 'test/tools/maven');
  if (!existsSync(plugins) && !process.env.TESTS_MAY_NOT_SKIP) context.skip('.ci/tools/recipes.sh has not run');
  const { url, uploads } = await startFileServer();
  const box = await project('maven.json', {
    'pom.xml': readFileSync(new URL('fixtures/pom.xml', import.meta.url)),
    '../home/.m2/settings.xml': `<settings><mirrors><mirror><id>local</id><mirrorOf>*</mirrorOf><url>${url}/mirror</url></mirror></mirrors></settings>`,
  });
  cpSync(plugins, box.path('../home/.m2/repository'), { recursive: true });
  // Java does not take its home from HOME.
  await releaseTwice(box, { MAVEN_REPOSITORY: url, MAVEN_OPTS: `-Duser.home=${box.home} -XX:TieredStopAtLevel=1` });
  expect(uploads.filter((path) => path.endsWith('.pom'))).toEqual(['/com/acme/app/1.2.0/app-1.2.0.pom']);
});

test('RubyGems: a prerelease, and never the gem that another release left', async (context) => {
  needsTool(context, 'gem');
  const stored = '/api/v2/rubygems/acme/versions/1.2.0.rc1.json';
  const { url, uploads, files } = await startFileServer(() => stored);
  const box = await project('rubygems.json', {
    '.gitignore': 'pkg\n',
    'lib/acme/version.rb': 'module Acme\n  VERSION = "1.0.0"\nend\n',
    'acme.gemspec': `require_relative "lib/acme/version"
      Gem::Specification.new("acme", Acme::VERSION) { |s| s.summary = "A gem"; s.authors = ["Acme"]; s.files = Dir["lib/**/*.rb"] }`,
  });
  const env = { RUBYGEMS_HOST: url, GEM_HOST_API_KEY: 'made-up-key' };
  await exits(0, box.foundry('release 1.2.0-rc.1 --skip publish:gem', { env }));
  box.write({ 'pkg/acme.gem': 'another version' });
  await exits(0, box.foundry('release 1.2.0-rc.1 --from publish', { env }));
  expect((await exits(0, box.foundry('release 1.2.0-rc.1 --from publish', { env }))).stdout).toContain(
    'Step already complete',
  );
  expect(uploads).toEqual(['/api/v1/gems']);
  box.write({ '../sent.gem': files.get(stored)! });
  expect((await box.run('gem', ['specification', '../sent.gem', 'version'])).stdout).toContain('version: 1.2.0.rc1');
});

test('a Homebrew tap', async () => {
  const { url, files } = await startFileServer();
  files.set('/v1.2.0.tar.gz', Buffer.from('the archive'));
  const tap = (
    await sandbox({ 'Formula/app.rb': 'class App < Formula\n  url "old"\n  sha256 "old"\nend\n' })
  ).initGit();
  await releaseTwice(await project('homebrew.json', { 'tap.sh': EXAMPLES['tap.sh']! }), {
    TAP: `file://${tap.remote}`,
    ARCHIVES: url,
  });
  const sum = createHash('sha256').update('the archive').digest('hex');
  expect(tap.remoteGit('show', 'main:Formula/app.rb')).toContain(`  url "${url}/v1.2.0.tar.gz"\n  sha256 "${sum}"`);
  expect(tap.remoteGit('log', '--format=%s')).toBe('app 1.2.0\nStart');
});
