import type { Repository } from './repository.ts';
import { missingHistory, shallowEdge } from './shallow.ts';

export interface Commit {
  hash: string;
  parents: string[];
  subject: string;
  body: string;
  /** From the repository's root. Filled only where the query asks, and never for a merge. */
  files: string[];
}

/** The commits that `to` has and `from` lacks. */
export interface Range {
  from: string | undefined;
  to: string;
  /** git pathspecs, from the project's folder. */
  paths?: readonly string[] | undefined;
}

// No path starts with a slash, so it tells a commit's record from a file's.
const SLASH = 0x2f;
const NEWLINE = 0x0a;
const LOG = ['log', '-z', '--format=/%H %P%n%B', '--encoding=UTF-8', '--no-show-signature', '--no-follow'];
const WITH_FILES = ['--date-order', '--name-only', '--root', '--no-renames', '--no-relative'];

/** Streams commits in batches, newest first. With `files`, no commit comes before one of its children. */
export async function* readLog(repository: Repository, range: Range, { files = false } = {}): AsyncGenerator<Commit[]> {
  const edge = shallowEdge(repository);
  const args = [...LOG, ...(files ? WITH_FILES : []), ...rangeArguments(range)];
  let open: Commit | undefined;
  // Into a pipe, git would otherwise write once for every commit.
  for await (const records of wholeRecords(repository.git.stream(args, { env: { GIT_FLUSH: '0' } }))) {
    const commits: Commit[] = [];
    for (let start = 0, end = 0; start < records.length; start = end + 1) {
      end = records.indexOf(0, start);
      if (records[start] === SLASH) {
        if (open) commits.push(open);
        open = parseCommit(records, start + 1, end);
        if (edge.has(open.hash)) throw missingHistory();
      } else {
        const isFirst = open?.files.length === 0 && records[start] === NEWLINE;
        open?.files.push(records.toString('utf8', isFirst ? start + 1 : start, end));
      }
    }
    yield commits;
  }
  if (open) yield [open];
}

export function rangeArguments({ from, to, paths = [] }: Range): string[] {
  return ['--end-of-options', to, ...(from === undefined ? [] : [`^${from}`]), '--', ...paths];
}

/** A project in a folder of a larger repository has only the commits that touch that folder. */
export function projectPaths({ prefix }: Repository): string[] {
  return prefix ? ['.'] : [];
}

async function* wholeRecords(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(0) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      held = [];
    }
    held.push(chunk.subarray(end));
  }
}

// Each field is decoded by itself: a slice of one long string would keep all of it in memory.
function parseCommit(records: Buffer, start: number, end: number): Commit {
  const hashesEnd = records.indexOf(NEWLINE, start);
  const lineEnd = records.indexOf(NEWLINE, hashesEnd + 1);
  const subjectEnd = lineEnd < 0 || lineEnd > end ? end : lineEnd;
  const hashes = records.toString('latin1', start, hashesEnd).trimEnd().split(' ');
  return {
    hash: hashes[0] ?? '',
    parents: hashes.slice(1),
    subject: records.toString('utf8', hashesEnd + 1, subjectEnd).trim(),
    body: end - subjectEnd > 1 ? records.toString('utf8', subjectEnd, end).trim() : '',
    files: [],
  };
}
