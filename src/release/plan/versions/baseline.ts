import { shortCommit } from '../../../git/refs.ts';
import { Problem } from '../../../system/problem.ts';
import { isDevelopmentVersion, isPlaceholder } from '../../../versioning/package-kinds.ts';
import type { Baseline, EarlierRelease } from '../../../versioning/plan/input.ts';
import { compareVersions, isSameVersion, parseVersion } from '../../../versioning/version.ts';
import { isStable, type VersionTag } from '../../../versioning/version-tags.ts';
import type { Evidence } from './evidence.ts';
import type { Needs } from './input.ts';
import { type Claim, findUntaggedRelease } from './untagged.ts';

/** A project or a package, with the version in its file, if it has one, and its tags in HEAD's history. */
export interface Subject extends Omit<Claim, 'file' | 'version'> {
  found: { file: string; version: string } | undefined;
  /** Its releases get tags. */
  isTagged: boolean;
}

/** Finds the last release, such that the version in the files, its tag and the commits since then agree. */
export async function findBaseline(subject: Subject, evidence: Evidence, needs: Needs): Promise<Baseline> {
  const { found, releases, isTagged } = subject;
  const [highest] = releases;
  const fromTags: Baseline = { current: highest?.version.text, releases };
  if (!found) return fromTags;
  const { version } = found;
  const claim = { ...subject, ...found };
  if (isPlaceholder(version)) return highest ? fromTags : fromPlaceholder(claim, evidence, needs);
  const tag = releases.find((one) => compareVersions(one.version, version) === 0);
  if (tag) return tag === highest ? { current: version, releases } : belowOtherTags(claim, tag, evidence);

  const isDevelopment = isDevelopmentVersion(version, releases);
  const next = isDevelopment ? version.replace(/[-._][a-z]+\.?\d*$/i, '') : version;
  const above = releases.find((one) => compareVersions(one.version, next) >= 0 && isStable(one));
  if (above && isDevelopment) return fromTags;
  const asItIs = { current: version, releases: releases.filter((one) => compareVersions(one.version, next) < 0) };
  if (above) return { current: version, releases, conflict: await disagreement(claim, above, evidence) };
  if (isDevelopment) {
    // Its prereleases come after a development version: 2.0.0-rc.1 is followed by 2.0.0-SNAPSHOT again.
    const isNew = releases.length === 0 && needs.registry ? await isNewTo(claim, evidence) : undefined;
    return { ...asItIs, pending: next, isNew };
  }
  if (!needs.history) return asItIs;

  const last = await findUntaggedRelease(claim, evidence, { isTagged, asksRegistry: needs.registry });
  if (last.state === 'released') return { current: version, releases: [last.release, ...asItIs.releases] };
  if (last.state === 'lost') return { ...asItIs, conflict: await disagreement(claim, highest, evidence) };
  return last.state === 'unreleased' ? { ...asItIs, pending: version, isNew: last.isNew } : asItIs;
}

/** Higher tags from before the current version's were given up. Later ones mean that the files were left behind. */
async function belowOtherTags(claim: Claim, tag: VersionTag, evidence: Evidence): Promise<Baseline> {
  const { version, releases } = claim;
  const higher = releases.filter((one) => compareVersions(one.version, version) > 0);
  const [latest] = higher.filter(isStable).toSorted((one, other) => other.time - one.time);
  const isGivenUp = !latest || (latest.commit !== tag.commit && (await evidence.isAncestor(latest.commit, tag.commit)));
  if (isGivenUp) return { current: version, releases: releases.slice(higher.length) };
  return { current: version, releases, conflict: await disagreement(claim, latest, evidence) };
}

/** The version is then in the tags alone, and they may be on commits that no branch has. */
async function fromPlaceholder(claim: Claim, evidence: Evidence, needs: Needs): Promise<Baseline> {
  const unset: Baseline = { current: claim.version, releases: [] };
  if (!needs.history) return unset;
  const [tag] = claim.ownAmong(await evidence.tagsElsewhere());
  const fork = tag && (await evidence.forkOf(tag.commit));
  if (tag && fork) return { current: tag.version.text, releases: [{ ...tag, commit: fork, tagIs: 'elsewhere' }] };
  const answer = needs.registry && !tag ? await evidence.askRegistry(claim.label, claim.published) : [];
  const isMarked = parseVersion(claim.version)?.prerelease.length !== 0;
  const published = Array.isArray(answer) && isMarked ? answer.toSorted(compareVersions).at(-1) : undefined;
  if (!tag && (published === undefined || isSameVersion(published, claim.version))) {
    return { ...unset, isNew: needs.registry ? answer !== 'unreachable' || 'assumed' : undefined };
  }
  const last = tag
    ? `the tag ${tag.name} shares no history with this branch`
    : `${published} is published, with no tag`;
  const conflict = new Problem(`${claim.file} holds the placeholder ${claim.version}, and ${last}.`, {
    advice: 'Give an exact version, or tag the commit of the last release.',
  });
  return { ...unset, conflict };
}

async function isNewTo({ label, published }: Claim, evidence: Evidence): Promise<Baseline['isNew']> {
  const answer = await evidence.askRegistry(label, published);
  if (answer === 'unreachable') return 'assumed';
  return answer === 'no registry' || answer.length === 0 || undefined;
}

async function disagreement(claim: Claim, last: EarlierRelease | undefined, evidence: Evidence): Promise<Problem> {
  const { label, file, version } = claim;
  const set = await evidence.commitThatSet(file, version);
  const facts = [
    `The version of ${label} cannot be worked out, as these disagree:`,
    `  in the files: ${version} (${file})`,
    `  the last release's tag: ${last ? `${last.name}, on ${shortCommit(last.commit)}` : 'none in this history'}`,
    `  the commits: ${set ? `${shortCommit(set.commit)} set ${version}` : `none of them set ${version}`}`,
  ];
  return new Problem(facts.join('\n'), {
    advice: `Give an exact version. Or make the version in ${file} and the last release's tag agree.`,
  });
}
