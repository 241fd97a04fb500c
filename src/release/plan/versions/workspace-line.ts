import { Problem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { isExample, isPlaceholder, isProduct } from '../../../versioning/package-kinds.ts';
import type { VersionLine } from '../../../versioning/plan/input.ts';
import { findMembership } from '../../../versioning/plan/membership.ts';
import { sortWorkspaceTags } from '../../../versioning/tag-styles.ts';
import { compareVersions } from '../../../versioning/version.ts';
import type { Tag } from '../../../versioning/version-tags.ts';
import { gatherEvidence } from './evidence.ts';
import type { Needs, VersionInput } from './input.ts';
import { agreedVersion, readLine } from './line.ts';
import { confirmMembers } from './new-members.ts';
import { readActivities } from './package-changes.ts';
import { readPreviousReleases, releaseFinder } from './previous-releases.ts';
import { type SourcePackage, withoutNamesakes } from './sources.ts';

interface LineRequest {
  mode: 'fixed' | 'shared';
  exact: string | undefined;
  named: readonly string[];
}

/** The version of a fixed or shared workspace. Gives nothing where `--package` names only packages that are not on it. */
export async function readWorkspaceLine(
  input: VersionInput,
  { mode, exact, named }: LineRequest,
  needs: Needs,
): Promise<VersionLine | undefined> {
  const { sources, project } = input;
  const keepsPrivate = sources.declared?.privatePackages?.version === false;
  const packages = sources.packages.filter((one) => !one.isIgnored && !(keepsPrivate && one.isPrivate));
  const usual = packages.find(isProduct)?.version;
  const find = releaseFinder(input, usual, (tags) => withoutPackageTags(packages, tags));
  const previous = await readPreviousReleases(input, find, needs.history || mode === 'shared');
  const own = sortWorkspaceTags(packages, previous.tags).named;
  for (const [one, tags] of own) if (tags[0]?.style === previous.style) own.delete(one);
  const plain = previous.releases.map(({ version }) => version);
  const { leading, members: onLine } = findMembership(packages, mode, { named: own, plain, last: plain[0] }, exact);

  const asked = withoutNamesakes(packages).filter(({ name }) => named.includes(name));
  const joining = asked.filter((one) => !own.has(one) && (mode === 'shared' || isPlaceholder(one.version)));
  const wanted = new Set([...onLine, ...joining]);
  if (named.length > 0 && !asked.some((one) => wanted.has(one))) return undefined;
  refuseNamed(asked, wanted, mode);

  const evidence = gatherEvidence(project.repository, previous.tags);
  const files = leading.flatMap(({ versionFile: file, version }) => (version ? { file, version } : []));
  const found = agreedVersion(input, [...files, ...sources.files], exact);
  const lineNeeds = mode === 'shared' ? { ...needs, history: true, commits: false } : needs;
  const line = await readLine(
    input,
    { found, previous, evidence, leading: leading.length > 0 ? leading : onLine },
    lineNeeds,
  );
  const candidates = packages.filter((one) => wanted.has(one));
  const members = await confirmMembers(input, candidates, { line, named, isAuto: needs.registry }, evidence);
  const apart = packages.filter((one) => !one.isPrivate && !isExample(one) && !wanted.has(one));
  const left = apart.filter((one) => !own.has(one));
  if (left.length > 0) {
    const list = listSome(left.map(({ name, version }) => `${name} (${version ?? 'none'})`));
    input.warn(
      `Left alone, as they do not share the workspace's version: ${list}. Give them that version, or list them in "ignore".`,
    );
  }
  for (const warning of evidence.warnings()) input.warn(warning);
  if (mode === 'fixed' || !project.repository?.head || sources.declared)
    return { ...line, apart, workspace: { mode, members } };

  // A package that an earlier release left out still has its changes to give.
  const standing = members.map((one) => {
    const at = line.releases.findIndex(({ version }) => compareVersions(version, one.version ?? '') === 0);
    return { ...one, releases: line.releases.slice(Math.max(at, 0)) };
  });
  const activities = await readActivities(input, project.repository, project.repository.head, standing);
  return {
    ...line,
    apart,
    hasUnreleasedNotes: await sources.hasUnreleasedNotes('.'),
    workspace: { mode, members: members.map((one, index) => ({ ...one, ...activities[index] })) },
  };
}

/** A tag that names the root, or the only kind of tag that there is, is the workspace's own. */
function withoutPackageTags(packages: readonly SourcePackage[], tags: readonly Tag[]): readonly Tag[] {
  const { named } = sortWorkspaceTags(packages, tags);
  const theirs = new Set(
    [...named].flatMap(([one, own]) => (one.directory === '.' ? [] : own.map(({ name }) => name))),
  );
  const others = tags.filter(({ name }) => !theirs.has(name));
  return named.size === 1 && !others.some(({ name }) => /\d\.\d/.test(name)) ? tags : others;
}

function refuseNamed(
  asked: readonly SourcePackage[],
  members: ReadonlySet<SourcePackage>,
  mode: LineRequest['mode'],
): void {
  const named = asked.map(({ name }) => name);
  if (asked.some((one) => !members.has(one))) {
    throw new Problem(`${listSome(named)} do not share a version.`, { advice: 'Release them one after the other.' });
  }
  const others = [...members].filter((one) => isProduct(one) && !asked.includes(one));
  const isAdding = asked.some((one) => isPlaceholder(one.version) || isExample(one));
  if (mode === 'shared' || asked.length === 0 || others.length === 0 || isAdding) return;
  throw new Problem(
    `${listSome(named)} cannot go out without ${listSome(others.map(({ name }) => name))}: they share a version.`,
    {
      advice: 'Leave --package out, or set "workspaces" to "shared" or "independent".',
    },
  );
}
