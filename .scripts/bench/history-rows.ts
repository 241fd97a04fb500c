import assert from 'node:assert/strict';
import { type ImportedCommit, importHistory } from '../../test/support/import-history.ts';
import { assertReleased } from './release-rows.ts';
import type { Fixtures, Row, Subject } from './row.ts';

const COMMITS = 100_000;

export const notesRow: Row = {
  name: 'notes',
  work: 'notes for 100,000 commits',
  rounds: 5,
  goals: [
    { of: 'foundry', atMost: 2.5, times: 'git log' },
    { of: 'foundry', atMost: 200, unit: 'MiB' },
  ],
  async subjects({ sandbox, peer }) {
    const manifest = { name: 'long', version: '1.0.0', private: true };
    const box = await sandbox({ 'package.json': manifest, '.foundryrc': { releaseCommands: ['changelog', 'git'] } });
    box.initGit({ remote: false }).git('tag', 'v1.0.0');
    // Only so that the notes have links: nothing asks this remote.
    box.git('remote', 'add', 'origin', 'https://github.example.invalid/team/long.git');
    importHistory(
      box,
      many(COMMITS, (index) => ({
        message: `${index % 3 ? 'fix' : 'feat'}(part${index % 40}): make change ${index} (#${index + 1})\n\nA sentence on why it was needed.`,
      })),
    );
    const writing = (name: string, line: string): Subject => ({
      name,
      box,
      line: () => `${line} > ../written`,
      verify: () => assert.equal(new Set(box.read('../written').match(/make change \d+/g)).size, COMMITS),
    });
    return [
      writing('git log', 'git log v1.0.0..HEAD'),
      writing('foundry', 'foundry notes'),
      writing('commit-and-tag-version', `${peer('commit-and-tag-version')} --dry-run --release-as minor`),
    ];
  },
};

export const tagsRow: Row = {
  name: 'tags',
  work: 'release `minor` where the version comes from many tags',
  rounds: 5,
  goals: [{ of: '50,000 tags', atMost: 12, times: '5,000 tags' }],
  subjects: async (fixtures) => [await withTags(fixtures, 5000), await withTags(fixtures, 50_000)],
};

export const planningRow: Row = {
  name: 'planning',
  work: 'a dry run of `release auto` for independent packages, with their changelogs',
  rounds: 5,
  goals: [{ of: '1,000 packages, 10,000 commits', atMost: 12, times: '100 packages, 1,000 commits' }],
  subjects: async (fixtures) => [await withPackages(fixtures, 100), await withPackages(fixtures, 1000)],
};

async function withTags({ sandbox }: Fixtures, tags: number): Promise<Subject> {
  const box = (await sandbox({ '.foundryrc': { releaseCommands: ['changelog', 'git'] } })).initGit();
  importHistory(
    box,
    many(tags, (index) => ({ message: `fix: fix ${index}`, tags: [`v1.${index}.0`] })),
  );
  box.remove(box.remote);
  box.git('clone', '--quiet', '--bare', '.', box.remote);
  let before = '';
  return {
    name: `${tags.toLocaleString('en')} tags`,
    box,
    prepare(round) {
      before = box.commit(`feat: add number ${round}`).git('rev-parse', 'HEAD');
    },
    line: () => 'foundry release minor',
    verify(round) {
      assertReleased(box, before, [`v1.${tags + round}.0`]);
      assert.equal(box.read('CHANGELOG.md').match(/^- /gm)?.length, round + 1);
    },
  };
}

/** Each package is tagged at a commit of its own, gets nine more, and needs the one before it. */
async function withPackages({ sandbox }: Fixtures, packages: number): Promise<Subject> {
  const releaseCommands = ['changelog', 'git', { type: 'npm', workspaces: 'independent', publish: false }];
  const root = { name: 'root', private: true, workspaces: ['packages/*'] };
  const box = (await sandbox({ 'package.json': root, '.foundryrc': { releaseCommands } })).initGit();
  const commit = (index: number): ImportedCommit => {
    const name = `p${index % packages}`;
    const file = (path: string, content: string) => ({ [`packages/${name}/${path}`]: content });
    if (index >= packages)
      return { message: `${index % 2 ? 'fix' : 'feat'}: change ${index}`, files: file('index.js', `${index}`) };
    const manifest = { name, version: '1.0.0', dependencies: index > 0 ? { [`p${index - 1}`]: '^1.0.0' } : {} };
    return {
      message: `feat: add ${name}`,
      files: file('package.json', JSON.stringify(manifest)),
      tags: [`${name}@1.0.0`],
    };
  };
  importHistory(box, many(packages * 10, commit));
  box.git('push', '--quiet', '--tags', 'origin', 'main');
  return {
    name: `${packages.toLocaleString('en')} packages, ${(packages * 10).toLocaleString('en')} commits`,
    box,
    line: () => 'foundry release auto --dry-run',
    verify(_round, stdout) {
      const planned = new Map(
        [...stdout.matchAll(/\bp(\d+) +1\.0\.0\W+(\d\S+)/g)].map(([, index, to]) => [Number(index), to]),
      );
      assert.deepEqual(planned, new Map(many(packages, (index) => [index, index % 2 ? '1.0.1' : '1.1.0'])));
    },
  };
}

function many<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_item, index) => make(index));
}
