import type { Commit } from '../../../git/log.ts';
import { folderFromRoot } from '../../../git/package-commits.ts';
import type { Repository } from '../../../git/repository.ts';
import type { Package, SharedFile } from '../../../plugins/kit/plugin.ts';
import { Problem } from '../../../system/problem.ts';
import { captureBytes } from '../../../system/process.ts';

interface Use<Item> {
  one: Item;
  shared: SharedFile;
  /** Those that changed the file since the package's last release. */
  commits: readonly Commit[];
}

/** For each package, the commits whose change to a shared file matters to it. */
export async function readSharedFileCommits<Item extends Package>(
  repository: Repository,
  uses: readonly Use<Item>[],
): Promise<Map<Item, Commit[]>> {
  const namesOf = ({ file }: SharedFile, { hash, parents: [parent = hash] }: Commit): string[] =>
    [parent, hash].map((commit) => `${commit}:${folderFromRoot(repository, file)}`);
  const wanted = new Set(uses.flatMap(({ shared, commits }) => commits.flatMap((commit) => namesOf(shared, commit))));
  const texts = await readTexts(repository, [...wanted]);
  const known = new Map<string, Set<string>>();
  const affectedBy = (shared: SharedFile, commit: Commit): Set<string> => {
    const [before = '', after = ''] = namesOf(shared, commit);
    const names = known.get(after) ?? new Set(affected(shared, texts.get(before) ?? '', texts.get(after) ?? ''));
    known.set(after, names);
    return names;
  };
  const found = new Map<Item, Commit[]>();
  for (const { one, shared, commits } of uses) {
    found.set(one, [
      ...(found.get(one) ?? []),
      ...commits.filter((commit) => affectedBy(shared, commit).has(one.name)),
    ]);
  }
  return found;
}

/** A file that was broken in some old commit says nothing of that commit. */
function affected(shared: SharedFile, before: string, after: string): string[] {
  try {
    return shared.affected(before, after);
  } catch (error) {
    if (error instanceof Problem) return [];
    throw error;
  }
}

/** The text of each `<commit>:<path>` that exists, from one git process. */
async function readTexts({ git }: Repository, names: readonly string[]): Promise<Map<string, string>> {
  const texts = new Map<string, string>();
  if (names.length === 0) return texts;
  const { stdout, exitCode } = await captureBytes(
    git.command(['cat-file', '--batch=%(objectsize)'], { input: `${names.join('\n')}\n` }),
  );
  if (exitCode !== 0) throw new Problem(`git could not read ${names[0]}.`, { advice: 'Run `git fsck`.' });
  let start = 0;
  for (const name of names) {
    const lineEnd = stdout.indexOf('\n', start);
    const size = Number(stdout.toString('utf8', start, lineEnd));
    start = lineEnd + 1;
    if (Number.isNaN(size)) continue;
    texts.set(name, stdout.toString('utf8', start, start + size));
    start += size + 1;
  }
  return texts;
}
