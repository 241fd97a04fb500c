import assert from 'node:assert/strict';
import { uniqueName } from '../../test/support/registry.ts';
import type { Files } from '../../test/support/sandbox.ts';
import { useRegistry } from './fixtures.ts';
import { assertReleased } from './release-rows.ts';
import type { Fixtures, Row, Subject } from './row.ts';

const PACKAGES = 20;
const WORK = 'release 20 independent packages in three dependency levels';
const PUBLISH_ALL = 'npm publish --workspaces';

interface Tool {
  name: string;
  line(version: string, names: string[]): string;
  files?: Files;
  /** The files in which the tool is told what to release. */
  changeFiles?(names: string[]): Files;
  writesChangelogs?: boolean;
  /** The versions are set for it, and it leaves git alone. */
  onlyUploads?: boolean;
}

const foundry: Tool = {
  name: 'foundry',
  line: () => 'foundry release auto',
  files: { '.foundryrc': { releaseCommands: ['changelog', 'git', { type: 'npm', workspaces: 'independent' }] } },
  writesChangelogs: true,
};

const byHand: Tool = {
  name: 'by hand',
  line: (version, names) =>
    [
      `sed -i.old 's/"version": ".*"/"version": "${version}"/' packages/*/package.json && rm packages/*/*.old`,
      'git commit -am Release',
      ...names.map((name) => `git tag -m ${version} ${name}@${version}`),
      `git push --atomic --follow-tags && ${PUBLISH_ALL}`,
    ].join(' && '),
};

export const delayedWorkspaceRow: Row = {
  name: 'delayed-workspace',
  work: `${WORK}, in CI, with network delays`,
  rounds: 3,
  isRelease: true,
  delayed: true,
  inCi: true,
  goals: [{ of: 'foundry', atMost: 1.4, times: PUBLISH_ALL }],
  subjects(fixtures) {
    const uploadAlone: Tool = { name: PUBLISH_ALL, line: () => PUBLISH_ALL, onlyUploads: true };
    return Promise.all([uploadAlone, byHand, foundry].map((tool) => releasing(fixtures, tool)));
  },
};

export const workspaceRow: Row = {
  name: 'workspace',
  work: `${WORK}, with changelogs and tags`,
  rounds: 3,
  isRelease: true,
  goals: [{ of: 'foundry', atMost: 0.5, times: 'changesets' }],
  subjects(fixtures) {
    const changeset = fixtures.peer('changeset');
    const changesets: Tool = {
      name: 'changesets',
      line: () =>
        `${changeset} version && git add --all && git commit -m Release && ${changeset} publish && git push --follow-tags`,
      files: { '.changeset/config.json': { baseBranch: 'main', access: 'public' } },
      changeFiles: (names) => ({
        '.changeset/next.md': `---\n${names.map((name) => `"${name}": minor\n`).join('')}---\n\nAdd a number\n`,
      }),
      writesChangelogs: true,
    };
    return Promise.all([changesets, foundry].map((tool) => releasing(fixtures, tool)));
  },
};

async function releasing(fixtures: Fixtures, tool: Tool): Promise<Subject> {
  const registry = await fixtures.registry();
  const stem = uniqueName('bench');
  const names = Array.from({ length: PACKAGES }, (_name, index) => `${stem}-${index}`);
  const inEach = (file: string, content: (name: string, index: number) => string | object) =>
    Object.fromEntries(names.map((name, index) => [`packages/${name}/${file}`, content(name, index)]));
  // Two at the bottom, six on those, and twelve on the six.
  const needed = (index: number) => (index < 2 ? [] : [names[index < 8 ? index % 2 : 2 + (index % 6)]]);
  const manifests = (version: string) =>
    inEach('package.json', (name, index) => ({
      name,
      version,
      license: 'MIT',
      dependencies: Object.fromEntries(needed(index).map((sibling) => [sibling, '^1.0.0'])),
    }));
  const root = { name: 'root', private: true, workspaces: ['packages/*'] };
  const box = await fixtures.sandbox({ 'package.json': root, ...manifests('1.0.0'), ...tool.files });
  useRegistry(box.initGit(), registry);
  for (const name of names) box.git('tag', `${name}@1.0.0`);
  box.git('push', '--quiet', '--tags');
  const versionOf = (round: number) => `1.${round + 1}.0`;
  let before = '';
  return {
    name: tool.name,
    box,
    prepare(round) {
      const sources = inEach('index.js', () => `module.exports = ${round};\n`);
      const versions = tool.onlyUploads ? manifests(versionOf(round)) : {};
      box
        .commit('feat: add a number', { ...sources, ...versions, ...tool.changeFiles?.(names) })
        .git('push', '--quiet');
      before = box.git('rev-parse', 'HEAD');
    },
    line: (round) => tool.line(versionOf(round), names),
    async verify(round) {
      const version = versionOf(round);
      const tags = names.map((name) => `${name}@${version}`);
      if (!tool.onlyUploads) assertReleased(box, before, tags);
      for (const name of names) {
        assert.equal((await registry.distTags(name)).latest, version);
        if (tool.writesChangelogs) assert.ok(box.read(`packages/${name}/CHANGELOG.md`).includes(version));
      }
    },
  };
}
