import type { Baseline, EarlierRelease } from '../../../versioning/plan/input.ts';
import { compareVersions, isSameVersion, parseVersion, type Version } from '../../../versioning/version.ts';
import { latestFirst, type Tag, type VersionTag, versionTags } from '../../../versioning/version-tags.ts';
import type { Evidence } from './evidence.ts';
import type { AskRegistry } from './sources.ts';

/** A version in a file that no tag of its own, in HEAD's history, confirms. */
export interface Claim {
  /** For messages: a package's name, or "the project". */
  label: string;
  file: string;
  version: string;
  /** Highest version first. */
  releases: readonly VersionTag[];
  /** Those in its own style, highest version first. */
  ownAmong(tags: readonly Tag[]): VersionTag[];
  /** Whether a tag in another style could be its own. */
  mayOwn(tag: Tag): boolean;
  published: AskRegistry;
}

export type Untagged =
  | { state: 'released'; release: EarlierRelease }
  | { state: 'unreleased'; isNew: Baseline['isNew'] }
  /** It is released, and no commit shows where. */
  | { state: 'lost' }
  | { state: 'unknown' };

/** Looks for a version's release: a tag that was left off the branch, a tag in another style, and the registry. */
export async function findUntaggedRelease(
  claim: Claim,
  evidence: Evidence,
  { isTagged, asksRegistry }: { isTagged: boolean; asksRegistry: boolean },
): Promise<Untagged> {
  const version = parseVersion(claim.version);
  if (!version) return { state: 'unknown' };
  let search: ReturnType<Evidence['commitThatSet']> | undefined;
  const setting = () => {
    search ??= evidence.commitThatSet(claim.file, claim.version);
    return search;
  };
  const released = (tag: Tag, tagIs?: EarlierRelease['tagIs']): Untagged => ({
    state: 'released',
    release: { ...tag, version, style: '', tagIs },
  });
  const releasedAt = (commit: string): Untagged => released({ name: commit.slice(0, 12), commit, time: 0 }, 'missing');

  const elsewhere = claim
    .ownAmong(await evidence.tagsElsewhere())
    .find((tag) => compareVersions(tag.version, version) === 0);
  if (elsewhere) {
    const [set, fork] = await Promise.all([setting(), evidence.forkOf(elsewhere.commit)]);
    if (!set) return { state: 'lost' };
    const commit = fork && (await evidence.isAncestor(set.commit, fork)) ? fork : set.commit;
    return released({ ...elsewhere, commit }, 'elsewhere');
  }
  for (const tag of mentioning(evidence.tags, version).filter(claim.mayOwn)) {
    const set = await setting();
    if (set && (await evidence.isAncestor(set.commit, tag.commit))) return released(tag);
  }

  const answer = asksRegistry ? await evidence.askRegistry(claim.label, claim.published) : undefined;
  const isPublished = Array.isArray(answer) && answer.some((one) => isSameVersion(one, claim.version));
  if (isPublished || (!isTagged && !Array.isArray(answer))) {
    const set = await setting();
    // The first commit of all released nothing, unless the registry says so.
    if (!set || (set.isFirst && !isPublished)) return { state: isPublished ? 'lost' : 'unknown' };
    return releasedAt(set.commit);
  }
  if (answer === 'unreachable' && claim.releases.length > 0) {
    const set = await setting();
    if (set && (await isPassedOver(claim, set.commit, evidence))) return releasedAt(set.commit);
  }
  if (claim.releases.length === 0 && !Array.isArray(answer)) {
    const numbered = evidence.tags.filter((tag) => /\d/.test(tag.name) && claim.mayOwn(tag) && !versionTags([tag])[0]);
    const set = numbered.length > 0 ? await setting() : undefined;
    const onIt = numbered.find(({ commit }) => commit === set?.commit);
    if (onIt) return released(onIt);
  }
  if (answer === undefined) return { state: 'unknown' };
  const hasPast = claim.releases.length > 0 || (Array.isArray(answer) && answer.length > 0);
  return { state: 'unreleased', isNew: hasPast ? undefined : answer !== 'unreachable' || 'assumed' };
}

/** A sibling was released after this commit, and would have taken a waiting version along. */
async function isPassedOver({ mayOwn }: Claim, commit: string, evidence: Evidence): Promise<boolean> {
  const [latest] = latestFirst(versionTags(evidence.tags.filter((tag) => !mayOwn(tag))));
  return latest !== undefined && latest.commit !== commit && evidence.isAncestor(commit, latest.commit);
}

/** Tags such as `REL_1_2_0`, `1.2.0-final` and `tool-1.2.0`. */
function mentioning(tags: readonly Tag[], { numbers, prerelease }: Version): Tag[] {
  const parts = [numbers.join('[._-]'), ...prerelease].join('[._-]?');
  const pattern = new RegExp(
    `(?<!\\d|\\d[._-])${parts}(?![._-]?(\\d|a\\d|b\\d|alpha|beta|rc|pre|dev|next|canary))`,
    'i',
  );
  return tags.filter(({ name }) => pattern.test(name));
}
