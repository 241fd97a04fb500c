import { posix } from 'node:path';
import { type Commit, readLog } from './log.ts';
import type { Repository } from './repository.ts';

/** A package's history since a commit. Folders are from the project's, with forward slashes. */
export interface Span {
  directory: string;
  /** The packages inside its folder, whose files are not its own. */
  nested?: readonly string[] | undefined;
  /** `directory` is a file, which stays its package's too. */
  isFile?: boolean | undefined;
  /** A full hash; missing for all of history. */
  since: string | undefined;
}

// Choosing the versions and writing the notes ask for the same spans, and share one walk.
const walked = new WeakMap<Repository, Map<string, Commit[]>>();

/** For each span, the commits that touch its package, newest first: all from one walk of history. */
export async function readPackageCommits(
  repository: Repository,
  head: string,
  spans: readonly Span[],
): Promise<Commit[][]> {
  const known = walked.get(repository) ?? new Map<string, Commit[]>();
  walked.set(repository, known);
  const keyOf = ({ directory, since }: Span): string => `${head} ${since} ${directory}`;
  const missing = [...new Map(spans.map((span) => [keyOf(span), span]))].flatMap(([key, span]) =>
    known.has(key) ? [] : span,
  );
  if (missing.length > 0) {
    for (const [span, commits] of await walk(repository, head, missing)) known.set(keyOf(span), commits);
  }
  return spans.map((span) => known.get(keyOf(span)) ?? []);
}

/** A package's folder as git's file lists spell it; `.` for the repository's root. */
export function folderFromRoot({ prefix }: Repository, directory: string): string {
  return posix.join(prefix, directory, '.').replace(/\/$/, '');
}

/** Each starting commit has a bit, which a commit hands down to its parents: a span lacks the commits with its bit. */
async function walk(repository: Repository, head: string, spans: readonly Span[]): Promise<Map<Span, Commit[]>> {
  const starts = [...new Set(spans.map(({ since }) => since))];
  const bits = new Map(starts.map((since, index) => [since, 1n << BigInt(index)]));
  const allBits = (1n << BigInt(starts.length)) - 1n;
  const spansOf = fileOwners(repository, spans);
  const found = new Map<Span, Commit[]>(spans.map((span) => [span, []]));
  const waiting = new Map<string, bigint>();
  // With one start, git can leave out what is before it.
  const from = starts.length === 1 ? starts[0] : undefined;
  for await (const commits of readLog(repository, { from, to: head }, { files: true })) {
    for (const commit of commits) {
      const releasedIn = (waiting.get(commit.hash) ?? 0n) | (bits.get(commit.hash) ?? 0n);
      waiting.delete(commit.hash);
      for (const parent of commit.parents) waiting.set(parent, (waiting.get(parent) ?? 0n) | releasedIn);
      for (const span of new Set(commit.files.flatMap(spansOf))) {
        if ((releasedIn & (bits.get(span.since) ?? 0n)) === 0n) found.get(span)?.push(commit);
      }
    }
    if (waiting.size > 0 && [...waiting.values()].every((releasedIn) => releasedIn === allBits)) break;
  }
  return found;
}

/** A file belongs to the nearest package above it. */
function fileOwners(repository: Repository, spans: readonly Span[]): (file: string) => Span[] {
  const byFolder = new Map<string, Span[]>();
  const at = (directory: string): Span[] => {
    const folder = folderFromRoot(repository, directory);
    const owners = byFolder.get(folder) ?? [];
    byFolder.set(folder, owners);
    return owners;
  };
  const byFile = new Map<string, Span[]>();
  for (const span of spans) {
    if (span.isFile) {
      const file = folderFromRoot(repository, span.directory);
      byFile.set(file, [...(byFile.get(file) ?? []), span]);
      continue;
    }
    at(span.directory).push(span);
    for (const directory of span.nested ?? []) at(directory);
  }
  return (file) => {
    // The file itself comes first, since a submodule is listed as one.
    for (let folder = file; ; folder = posix.dirname(folder)) {
      const owners = byFolder.get(folder);
      if (owners || folder === '.') return byFile.get(file)?.concat(owners ?? []) ?? owners ?? [];
    }
  };
}
