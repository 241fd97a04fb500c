import { posix } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import { Problem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { isExample, isPlaceholder, isProduct } from '../../../versioning/package-kinds.ts';
import type { Member, VersionLine } from '../../../versioning/plan/input.ts';
import { findMembership } from '../../../versioning/plan/membership.ts';
import { sortWorkspaceTags } from '../../../versioning/tag-styles.ts';
import { compareVersions } from '../../../versioning/version.ts';
import type { Tag } from '../../../versioning/version-tags.ts';
import { type Evidence, gatherEvidence } from './evidence.ts';
import type { Needs, VersionInput } from './input.ts';
import { agreedVersion, readLine } from './line.ts';
import { NO_ACTIVITY, readActivities } from './package-changes.ts';
import { readPreviousReleases, releaseFinder } from './previous-releases.ts';
import type { SourcePackage } from './sources.ts';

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
  const past = await readPreviousReleases(input, find, needs.history || mode === 'shared');
  const own = sortWorkspaceTags(packages, past.tags).named;
  for (const [one, tags] of own) if (tags[0]?.style === past.style) own.delete(one);
  const plain = past.releases.map(({ version }) => version);
  const { leading, members: onLine } = findMembership(packages, mode, { named: own, plain, last: plain[0] }, exact);

  const isJoining = (one: SourcePackage): boolean =>
    named.includes(one.name) && !own.has(one) && (mode === 'shared' || isPlaceholder(one.version));
  const wanted = new Set([...onLine, ...packages.filter(isJoining)]);
  if (named.length > 0 && ![...wanted].some(({ name }) => named.includes(name))) return undefined;
  refuseNamed(named, [...wanted], mode);

  const evidence = gatherEvidence(project.repository, past.tags);
  const files = leading.flatMap(({ versionFile: file, version }) => (version ? { file, version } : []));
  const found = agreedVersion(input, [...files, ...sources.files], exact);
  const lineNeeds = mode === 'shared' ? { ...needs, history: true, commits: false } : needs;
  const line = await readLine(
    input,
    { found, past, evidence, leading: leading.length > 0 ? leading : onLine },
    lineNeeds,
  );
  const candidates = packages.filter((one) => wanted.has(one));
  const members = await withoutUnreleasedExamples(candidates, named, line, project.repository, evidence);
  const left = packages.filter((one) => !one.isPrivate && !isExample(one) && !wanted.has(one) && !own.has(one));
  if (left.length > 0) {
    const list = listSome(left.map(({ name, version }) => `${name} (${version ?? 'none'})`));
    input.warn(
      `Left alone, as they do not share the workspace's version: ${list}. Give them that version, or list them in "ignore".`,
    );
  }
  for (const warning of evidence.warnings()) input.warn(warning);
  if (mode === 'fixed' || !project.repository?.head || sources.declared)
    return { ...line, workspace: { mode, members } };

  // A package that an earlier release left out still has its changes to give.
  const standing = members.map((one) => {
    const at = line.releases.findIndex(({ version }) => compareVersions(version, one.version ?? '') === 0);
    return { ...one, releases: line.releases.slice(Math.max(at, 0)) };
  });
  const activities = await readActivities(input, project.repository, project.repository.head, standing);
  return {
    ...line,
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

function refuseNamed(named: readonly string[], members: readonly SourcePackage[], mode: LineRequest['mode']): void {
  const apart = named.filter((name) => !members.some((one) => one.name === name));
  if (apart.length > 0) {
    throw new Problem(`${listSome(apart)} and the other named packages do not share a version.`, {
      advice: 'Release them one after the other.',
    });
  }
  const others = members.filter((one) => isProduct(one) && !named.includes(one.name));
  const isAdding = members.some((one) => named.includes(one.name) && (isPlaceholder(one.version) || isExample(one)));
  if (mode === 'shared' || named.length === 0 || others.length === 0 || isAdding) return;
  throw new Problem(
    `${listSome(named)} cannot go out without ${listSome(others.map(({ name }) => name))}: they share a version.`,
    {
      advice: 'Leave --package out, or set "workspaces" to "shared" or "independent".',
    },
  );
}

/** The registry is asked only about examples, and about packages that the last release cannot have had. */
async function withoutUnreleasedExamples(
  packages: readonly SourcePackage[],
  named: readonly string[],
  { releases }: VersionLine,
  repository: Repository | undefined,
  evidence: Evidence,
): Promise<(Member & SourcePackage)[]> {
  const uploaded = packages.filter(({ isPrivate }) => !isPrivate);
  const known = await foldersAt(repository, releases[0]?.commit, uploaded);
  const hasProducts = packages.some(isProduct);
  const members = await Promise.all(
    packages.map(async (one) => {
      const isInDoubt = !one.isPrivate && (isExample(one) || !known.has(one.directory) || isPlaceholder(one.version));
      const answer = isInDoubt ? await evidence.askRegistry(one.name, one.published) : 'no registry';
      const isOurs = answer === 'no registry' || (Array.isArray(answer) && answer.includes(one.version ?? ''));
      if (isExample(one) && hasProducts && !isOurs && !named.includes(one.name)) return [];
      return { ...one, ...NO_ACTIVITY, isNew: Array.isArray(answer) && answer.length === 0 };
    }),
  );
  return members.flat();
}

/** The packages' folders that a commit has. */
async function foldersAt(
  repository: Repository | undefined,
  commit: string | undefined,
  packages: readonly SourcePackage[],
): Promise<Set<string>> {
  if (!repository || !commit || packages.length === 0) return new Set();
  const names = packages.map(
    ({ directory }) => `${commit}:${posix.join(repository.prefix, directory).replace(/^\.$|\/$/, '')}\n`,
  );
  const types = (
    await repository.git.output(['cat-file', '--batch-check=%(objecttype)'], { input: names.join('') })
  ).split('\n');
  return new Set(packages.filter((_one, index) => types[index] === 'tree').map(({ directory }) => directory));
}
