import assert from 'node:assert/strict';
import { type Registry, uniqueName } from '../../test/support/registry.ts';
import type { Files, Sandbox } from '../../test/support/sandbox.ts';
import { useRegistry } from './fixtures.ts';
import type { Fixtures, Row, Subject } from './row.ts';

type Tool = { name: string; line(version: string): string; files?: Files; tagPrefix?: string };

const HEADLINE_TOOLS = ['by hand', 'foundry', 'release-it'];

export const delayedRow: Row = {
  name: 'delayed',
  work: 'bump, commit, tag, push and publish to npm, with network delays',
  rounds: 5,
  isRelease: true,
  delayed: true,
  goals: [{ of: 'foundry', atMost: 0.7, times: 'release-it' }],
  async subjects(fixtures) {
    const registry = await fixtures.registry();
    const chosen = tools(fixtures, true).filter(({ name }) => HEADLINE_TOOLS.includes(name));
    return Promise.all(chosen.map((tool) => releasing(fixtures, tool, registry)));
  },
};

export const delayedCiRow: Row = {
  ...delayedRow,
  name: 'delayed-ci',
  work: `${delayedRow.work}, in CI`,
  inCi: true,
  goals: [{ of: 'foundry', atMost: 0.8, times: 'release-it' }],
};

export const gitRow: Row = {
  name: 'git',
  work: 'bump, commit, tag and push',
  rounds: 9,
  isRelease: true,
  goals: [{ of: 'foundry', atMost: 0.6, times: 'release-it' }],
  subjects: (fixtures) => Promise.all(tools(fixtures, false).map((tool) => releasing(fixtures, tool, undefined))),
};

export const npmRow: Row = {
  name: 'npm',
  work: 'bump, commit, tag, push and publish to npm',
  rounds: 5,
  isRelease: true,
  goals: [{ of: 'foundry', atMost: 0.6, times: 'release-it' }],
  async subjects(fixtures) {
    const registry = await fixtures.registry();
    const np: Tool = { name: 'np', line: () => `${fixtures.peer('np')} minor --yolo --no-release-draft` };
    return Promise.all([...tools(fixtures, true), np].map((tool) => releasing(fixtures, tool, registry)));
  },
};

/** The tags and main are at HEAD on the remote, HEAD is one commit on, and the tree is clean. */
export function assertReleased(box: Sandbox, before: string, tags: string[]): void {
  const refs = ['main', ...tags].map((ref) => `${ref}^{commit}`);
  assert.deepEqual(new Set(box.remoteGit('rev-parse', ...refs).split('\n')), new Set([box.git('rev-parse', 'HEAD')]));
  assert.equal(box.git('rev-parse', 'HEAD^'), before);
  assert.equal(box.git('status', '--porcelain'), '');
}

function tools({ peer }: Fixtures, publishes: boolean): Tool[] {
  const upload = publishes ? ' && npm publish' : '';
  const oldPlugins = ['foundry-release-git', 'foundry-release-npm'].map(peer);
  return [
    {
      name: 'by hand',
      line: (version) =>
        [
          `sed -i.old 's/"version": ".*"/"version": "${version}"/' package.json && rm package.json.old`,
          `git commit -am 'Release ${version}' && git tag -m ${version} v${version}`,
          `git push --atomic origin main v${version}${upload}`,
        ].join(' && '),
    },
    {
      name: 'foundry',
      line: (version) => `foundry release ${version}`,
      files: { '.foundryrc': { releaseCommands: ['git', { type: 'npm', publish: publishes }] } },
    },
    { name: publishes ? 'bumpp + npm' : 'bumpp', line: (version) => `${peer('bumpp')} ${version} --yes${upload}` },
    {
      name: 'release-it',
      line: (version) => `${peer('release-it')} ${version} --ci`,
      files: { '.release-it.json': { git: { tagName: 'v${version}' }, npm: { publish: publishes } } },
    },
    {
      name: 'foundry 4.7',
      line: (version) => `${peer('foundry')} release ${version}`,
      files: { '.foundryrc': { releaseCommands: oldPlugins } },
      tagPrefix: '',
    },
  ];
}

async function releasing(fixtures: Fixtures, tool: Tool, registry: Registry | undefined): Promise<Subject> {
  const { files, tagPrefix = 'v' } = tool;
  const name = uniqueName('bench');
  const reach = registry ? { publishConfig: { registry: registry.url } } : { private: true };
  const manifest = { name, version: '1.0.0', license: 'MIT', files: ['index.js'], ...reach };
  const box = (await fixtures.sandbox({ 'package.json': manifest, 'index.js': '', ...files })).initGit();
  if (registry) useRegistry(box, registry);
  box.git('tag', `${tagPrefix}1.0.0`);
  box.git('push', '--quiet', '--tags');
  const versionOf = (round: number) => `1.${round + 1}.0`;
  let before = '';
  return {
    name: tool.name,
    box,
    prepare(round) {
      box.commit(`feat: add number ${round}`, { 'index.js': `module.exports = ${round};\n` }).git('push', '--quiet');
      before = box.git('rev-parse', 'HEAD');
    },
    line: (round) => tool.line(versionOf(round)),
    async verify(round) {
      assertReleased(box, before, [tagPrefix + versionOf(round)]);
      assert.equal(JSON.parse(box.read('package.json')).version, versionOf(round));
      if (registry) assert.equal((await registry.distTags(name)).latest, versionOf(round));
    },
  };
}
