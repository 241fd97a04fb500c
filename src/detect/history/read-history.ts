import type { Repository } from '../../git/repository.ts';
import type { ChangedLine, PastRelease, ReleaseHistory } from '../../plugins/kit/plugin.ts';
import type { Tag } from '../../versioning/version-tags.ts';
import { findChangedLines } from './changed-lines.ts';
import { type Patch, readCommitPatches, readPatches } from './patches.ts';
import { lastReleases, type TaggedCommit } from './release-tags.ts';
import { withUtf16Files } from './utf16-files.ts';

/** A version is often set a few commits before its tag, or over several commits, so those are searched too. */
export interface Limits {
  releases: number;
  /** How many of the newest releases are searched in any case. */
  alwaysSearched: number;
  /** How many are searched where the tagged commit changes no version. */
  searchedIfEmpty: number;
  /** For how many of the newest releases a merge's branch is read, to find the subject. */
  mergesRead: number;
}

const COMMITS_BEFORE_A_TAG = 10;

/** What the last releases changed. It reads the tagged commits, and a few commits before the newest of them. */
export async function readHistory(
  repository: Repository,
  tags: readonly Tag[],
  limits: Limits,
): Promise<ReleaseHistory> {
  const releases = lastReleases(tags, limits.releases);
  if (releases.length === 0) return [];
  const commits = releases.map(({ commit }) => commit);
  const patches = await readCommitPatches(repository.git, commits);
  return Promise.all(
    releases.map(async (release, rank) => {
      const tagged = patches.filter(({ commit }) => commit === release.commit);
      const readsMerges = rank < limits.mergesRead;
      const found = await describe(repository, release, tagged, readsMerges);
      const isSearched = rank < (found.changedLines.length > 0 ? limits.alwaysSearched : limits.searchedIfEmpty);
      const before = isSearched ? await patchesBefore(repository, release) : [];
      return before.length > 0 ? describe(repository, release, [...tagged, ...before], readsMerges) : found;
    }),
  );
}

/** The last commits before a tag, and since the release before it, that wrote its version somewhere. */
function patchesBefore({ git }: Repository, { commit, previousCommit, tags }: TaggedCommit): Promise<Patch[]> {
  const numbers = tags.map(({ version }) => version.match(/^\d+(\.\d+)+/)?.[0].replaceAll('.', '[.,] ?'));
  const limits = [`${commit}~${COMMITS_BEFORE_A_TAG + 1}`, ...(previousCommit ? [previousCommit] : [])];
  const range = [`${commit}^`, ...limits.map((limit) => `^${limit}`)];
  return readPatches(git, ['--first-parent', '--ignore-missing', `-G${[...new Set(numbers)].join('|')}`, ...range]);
}

async function describe(
  repository: Repository,
  { commit, tags }: TaggedCommit,
  patches: Patch[],
  readsMerges: boolean,
): Promise<PastRelease> {
  const versions = [...new Set(tags.map(({ version }) => version))];
  const read = await Promise.all(
    patches.map(async (patch) => {
      const { replacements } = await withUtf16Files(repository, patch);
      return { ...patch, lines: findChangedLines(replacements, versions) };
    }),
  );
  const settingVersion = read.find(({ lines }) => lines.some(({ oldVersion }) => oldVersion !== undefined));
  const subject = (settingVersion ?? read[0])?.subject ?? '';
  const merged = settingVersion && readsMerges && /^Merge\b/.test(subject);
  return {
    commit,
    tags,
    subject: (merged && (await mergedSubject(repository, settingVersion.commit, settingVersion.lines))) || subject,
    changedFiles: [...new Set(read.flatMap(({ files }) => files))],
    changedLines: read.flatMap(({ lines }) => lines),
  };
}

/** The subject of the commit, on a merged branch, that wrote the version. */
async function mergedSubject({ git }: Repository, merge: string, lines: readonly ChangedLine[]): Promise<string> {
  const { version = '', path = '' } = lines.find(({ oldVersion }) => oldVersion !== undefined) ?? {};
  const format = ['--format=%s', '--encoding=UTF-8', '--no-show-signature'];
  const selection = ['-1', '--no-merges', `-S${version}`, `${merge}^..${merge}`, '--', `:(literal)${path}`];
  return (await git.run(['log', ...format, ...selection])).stdout.trim();
}
