import type { Git } from '../../git/git.ts';
import { type Commit, projectPaths } from '../../git/log.ts';
import { changesOf } from '../../notes/changes.ts';
import { type NotesHistory, readCommits, startOf } from '../../notes/history.ts';
import type { NotesTarget } from '../../notes/subjects.ts';

/** What a release changes, as the notes command reads it. */
export interface Digest {
  commits: { hash: string; subject: string; body: string; type?: string; scope?: string; breaking: boolean }[];
  files: { path: string; status: string }[];
  diff: string;
  diffTruncated: boolean;
}

const LARGEST_DIFF = 200_000;
const STATUSES: Record<string, string> = { A: 'added', D: 'deleted' };
// They would use up the diff's room and say nothing.
const LOCK_FILES = ['package-lock.json', 'npm-shrinkwrap.json', 'pnpm-lock.yaml', '*.lock'];

/** `commitsOfPackage` is asked where the target is a package of a workspace. */
export async function readDigest(
  { project: { repository }, head, filters, message }: NotesHistory,
  target: NotesTarget,
  commitsOfPackage: (name: string) => Promise<Commit[]>,
): Promise<Digest> {
  if (!repository || !head) return { commits: [], files: [], diff: '', diffTruncated: false };
  const { git } = repository;
  const { name, directory, nested = [] } = target;
  const from = startOf(target);
  const paths = name === undefined ? (filters?.paths ?? projectPaths(repository)) : folderPaths(directory, nested);
  const base = from ?? (await git.output(['hash-object', '-t', 'tree', '--stdin'], { input: '' })).trim();
  const compared = ['--end-of-options', base, head, '--', ...paths];
  const withoutLocks = LOCK_FILES.map((file) => `:(exclude,glob)**/${file}`);
  const [commits, listing, diff] = await Promise.all([
    name === undefined ? readCommits(repository, { from, to: head, paths }) : commitsOfPackage(name),
    git.output(['diff-tree', '-r', '-z', '--name-status', ...compared]),
    readCapped(git, ['diff-tree', '-r', '--patch', '--find-renames', ...compared, ...withoutLocks]),
  ]);
  const bodies = new Map(commits.map(({ hash, body }) => [hash, body]));
  return {
    commits: changesOf(commits, { ...filters, releaseMessage: message }).map(
      ({ hash, subject, type, scope, breaking }) => ({
        hash,
        subject,
        body: bodies.get(hash) ?? '',
        type,
        scope,
        breaking: breaking !== undefined,
      }),
    ),
    files: [...listing.matchAll(/(\w)\0([^\0]+)\0/g)].map(([, letter = '', path = '']) => ({
      path,
      status: STATUSES[letter] ?? 'modified',
    })),
    ...diff,
  };
}

function folderPaths(directory: string, nested: readonly string[]): string[] {
  return [`:(literal)${directory}`, ...nested.map((folder) => `:(exclude,literal)${folder}`)];
}

async function readCapped(git: Git, args: readonly string[]): Promise<Pick<Digest, 'diff' | 'diffTruncated'>> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of git.stream(args)) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > LARGEST_DIFF) {
      return { diff: bytes.toString('utf8', 0, bytes.lastIndexOf('\n', LARGEST_DIFF - 1) + 1), diffTruncated: true };
    }
  }
  return { diff: bytes.toString(), diffTruncated: false };
}
