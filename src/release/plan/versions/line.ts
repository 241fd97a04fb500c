import { posix } from 'node:path';
import { projectPaths } from '../../../git/log.ts';
import type { Change } from '../../../notes/change.ts';
import { readChanges } from '../../../notes/changes.ts';
import type { FoundVersion } from '../../../plugins/kit/plugin.ts';
import { Problem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import { isPlaceholder } from '../../../versioning/package-kinds.ts';
import type { Activity, Baseline, VersionLine } from '../../../versioning/plan/input.ts';
import { isSameVersion, parseVersion } from '../../../versioning/version.ts';
import { isPlainStyle, type Tag, tagsOfStyle, versionTags } from '../../../versioning/version-tags.ts';
import { findBaseline } from './baseline.ts';
import { type Evidence, gatherEvidence } from './evidence.ts';
import type { Needs, VersionInput } from './input.ts';
import { NO_ACTIVITY, startsOf } from './package-changes.ts';
import { type PreviousReleases, readPreviousReleases, releaseFinder } from './previous-releases.ts';
import type { AskRegistry, SourcePackage } from './sources.ts';

/** The version of a project that is no workspace. */
export async function readProjectLine(
  input: VersionInput,
  exact: string | undefined,
  needs: Needs,
): Promise<VersionLine> {
  const found = agreedVersion(input, input.sources.files, exact);
  const previous = await readPreviousReleases(input, releaseFinder(input, found?.version), needs.history);
  const evidence = gatherEvidence(input.project.repository, previous.tags);
  const line = await readLine(input, { found, previous, evidence, leading: [] }, needs);
  for (const warning of evidence.warnings()) input.warn(warning);
  return line;
}

interface LineFacts {
  found: FoundVersion | undefined;
  previous: PreviousReleases;
  evidence: Evidence;
  /** In a workspace, the packages that say what the version is. */
  leading: readonly SourcePackage[];
}

export async function readLine(
  input: VersionInput,
  { found, previous, evidence, leading }: LineFacts,
  needs: Needs,
): Promise<VersionLine> {
  const { sources, git, project } = input;
  const folder = posix.basename(project.repository?.prefix ?? '');
  const isPlain = (tag: Tag): boolean => versionTags([tag]).some(({ style }) => isPlainStyle(style));
  const subject = {
    label: 'the project',
    found,
    releases: previous.releases,
    isTagged: git !== undefined && git.tag !== false,
    ownAmong: (tags: readonly Tag[]) => tagsOfStyle(tags, previous.style),
    mayOwn: (tag: Tag) => tag.name.includes(folder) || isPlain(tag),
    published: () => askAll([...sources.registries, ...leading.slice(0, 1).map(({ published }) => published)]),
  };
  const baseline = await findBaseline(subject, evidence, needs);
  return {
    ...baseline,
    ...(needs.commits ? await readActivity(input, baseline) : NO_ACTIVITY),
    style: git?.tag === false ? undefined : previous.style,
    schemes: [...new Set([...sources.schemes, ...leading.flatMap(({ scheme }) => scheme ?? [])])],
  };
}

/** The one version that the files hold. Where they differ, only an exact version goes on. */
export function agreedVersion(
  { warn }: VersionInput,
  files: readonly FoundVersion[],
  exact: string | undefined,
): FoundVersion | undefined {
  const valid = files.filter(({ version }) => parseVersion(version));
  const isMarked = ({ version }: FoundVersion): boolean => isPlaceholder(version) && /[a-z]/i.test(version);
  const telling = valid.every(isMarked) ? valid : valid.filter((one) => !isMarked(one));
  const distinct = telling.filter(
    (one, index) => telling.findIndex(({ version }) => isSameVersion(version, one.version)) === index,
  );
  const invalid = files.filter(({ version }) => !parseVersion(version));
  const fault =
    (distinct.length > 1 && `The files disagree on the current version: ${describe(distinct)}.`) ||
    (invalid.length > 0 && `The current version cannot be read as one: ${describe(invalid)}.`);
  if (fault && exact === undefined) {
    throw new Problem(fault, { advice: 'Give an exact version, which is then set in every file.' });
  }
  if (fault) warn(fault);
  // After a release that was cut short by hand, some files have the new version already.
  return distinct.find(({ version }) => !isSameVersion(version, exact)) ?? distinct[0];
}

async function readActivity(
  { project: { repository }, sources, bumps }: VersionInput,
  baseline: Baseline,
): Promise<Activity> {
  const filters = { types: Object.keys(bumps ?? {}) };
  const read = async (from: string | undefined): Promise<Change[]> =>
    repository?.head
      ? readChanges(repository, { from, to: repository.head, paths: projectPaths(repository) }, filters)
      : [];
  const [last, stable] = startsOf(baseline);
  const [changes, hasUnreleasedNotes] = await Promise.all([read(last), sources.hasUnreleasedNotes('.')]);
  const isEnough = last === stable || (changes.length === 0 && !hasUnreleasedNotes);
  return { changes, changesSinceStable: isEnough ? changes : await read(stable), hasUnreleasedNotes };
}

async function askAll(registries: readonly AskRegistry[]): ReturnType<AskRegistry> {
  const answers = await Promise.all(registries.map((ask) => ask()));
  return answers.some(Boolean) ? answers.flatMap((versions) => versions ?? []) : undefined;
}

function describe(files: readonly FoundVersion[]): string {
  return listSome(files.map(({ file, version }) => `${file} has ${version}`));
}
