import assert from 'node:assert/strict';
import { uniqueName } from '../../test/support/registry.ts';
import type { Files } from '../../test/support/sandbox.ts';
import { assertReleased } from './release-rows.ts';
import type { Contestant, Row, Stage } from './row.ts';
import { useRegistry } from './stage.ts';

const PACKAGES = 20;

type Tool = { name: string; line: string; files: Files; intent?(names: string[]): Files };

export const workspaceRow: Row = {
  name: 'workspace',
  work: 'release 20 independent packages in three dependency levels, with changelogs and tags',
  rounds: 3,
  goals: [{ of: 'foundry', atMost: 1 / 3, times: 'changesets' }],
  async contestants(stage) {
    const changeset = stage.peer('changeset');
    const changesets: Tool = {
      name: 'changesets',
      line: `${changeset} version && git add --all && git commit -m Release && ${changeset} publish && git push --follow-tags`,
      files: { '.changeset/config.json': { baseBranch: 'main', access: 'public' } },
      intent: (names) => ({
        '.changeset/next.md': `---\n${names.map((name) => `"${name}": minor\n`).join('')}---\n\nAdd a number\n`,
      }),
    };
    const foundry: Tool = {
      name: 'foundry',
      line: 'foundry release auto',
      files: { '.foundryrc': { releaseCommands: ['changelog', 'git', { type: 'npm', workspaces: 'independent' }] } },
    };
    return [await releasing(stage, changesets), await releasing(stage, foundry)];
  },
};

async function releasing(stage: Stage, tool: Tool): Promise<Contestant> {
  const registry = await stage.registry();
  const stem = uniqueName('bench');
  const names = Array.from({ length: PACKAGES }, (_name, index) => `${stem}-${index}`);
  const inEach = (file: string, content: (name: string, index: number) => string | object) =>
    Object.fromEntries(names.map((name, index) => [`packages/${name}/${file}`, content(name, index)]));
  // Two at the bottom, six on those, and twelve on the six.
  const needed = (index: number) => (index < 2 ? [] : [names[index < 8 ? index % 2 : 2 + (index % 6)]]);
  const box = await stage.sandbox({
    'package.json': { name: 'root', private: true, workspaces: ['packages/*'] },
    ...inEach('package.json', (name, index) => ({
      name,
      version: '1.0.0',
      license: 'MIT',
      dependencies: Object.fromEntries(needed(index).map((sibling) => [sibling, '^1.0.0'])),
    })),
    ...tool.files,
  });
  useRegistry(box.initGit(), registry);
  for (const name of names) box.git('tag', `${name}@1.0.0`);
  box.git('push', '--quiet', '--tags');
  let before = '';
  return {
    name: tool.name,
    box,
    prepare(round) {
      const sources = inEach('index.js', () => `module.exports = ${round};\n`);
      box.commit('feat: add a number', { ...sources, ...tool.intent?.(names) }).git('push', '--quiet');
      before = box.git('rev-parse', 'HEAD');
    },
    line: () => tool.line,
    async verify(round) {
      const version = `1.${round + 1}.0`;
      assertReleased(
        box,
        before,
        names.map((name) => `${name}@${version}`),
      );
      for (const name of names) {
        assert.equal((await registry.distTags(name)).latest, version);
        assert.ok(box.read(`packages/${name}/CHANGELOG.md`).includes(`## ${version}`));
      }
    },
  };
}
