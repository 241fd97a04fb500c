import { readProjectFile } from '../plugins/kit/detection-files.ts';
import { versionInLine } from '../plugins/kit/detection-templates.ts';
import type { ChangedLine, Findings, Package, PastRelease, PastTag, VersionLines } from '../plugins/kit/plugin.ts';
import { groupBy } from '../versioning/package-kinds.ts';
import { isPrerelease, isSameVersion, parseVersion } from '../versioning/version.ts';
import { findLinesNow, findNumberLines } from './lines-now.ts';

type Known = Pick<Findings, 'history' | 'workspace' | 'manifests'>;

interface Change {
  release: PastRelease;
  tag: PastTag;
  line: ChangedLine;
  owner: Package | undefined;
}

// In these, a single change to our version is more likely a dependency that happens to have it.
const DEPENDENCY_LISTS =
  /(^|\/)(requirements[^/]*\.txt|go\.(mod|sum)|Gemfile|[^/]*lock(\.\w+)?)$|^\.github\/workflows\//;

/** The lines that releases keep up to date, without those that the entries of manifests edit. */
export function findVersionLines(directory: string, known: Known, otherEdits: readonly string[]): VersionLines[] {
  const changes = known.history.flatMap((release) =>
    release.changedLines
      .filter((line) => !otherEdits.includes(line.path) && !isManifestsOwn(line, known))
      .flatMap((line) => describeChange(release, line, known)),
  );
  // The lines with one number each count as one, since a release changes only some of them.
  const formOf = ({ line: { path, template, oldVersion }, owner }: Change): string =>
    JSON.stringify([path, owner?.name, oldVersion === undefined ? '' : template]);
  return [...groupBy(changes, formOf).values()].flatMap((group) => linesIfKept(directory, group, known));
}

/** A manifest's own version, or its range on a sibling. */
function isManifestsOwn({ path, template }: ChangedLine, { manifests, workspace }: Known): boolean {
  if (!manifests.includes(path)) return false;
  const words = template.replaceAll('{version}', '').split(/[^\w@/.-]+/);
  const isVersion = /^_*version_*$/i.test(words.find(Boolean) ?? '') || !/[a-z]/i.test(words.join(''));
  return (
    (isVersion && template.includes('{version}')) ||
    Boolean(workspace?.packages.some(({ name }) => words.includes(name)))
  );
}

function describeChange(release: PastRelease, line: ChangedLine, { workspace }: Known): Change[] {
  const around = (workspace?.packages ?? [])
    .filter(({ directory }) => line.path.startsWith(`${directory}/`))
    .toSorted((one, other) => other.directory.length - one.directory.length)[0];
  const tags = release.tags.filter(({ version }) => version === line.version);
  const isNamed = (tag: PastTag): boolean => tag.package !== undefined && line.template.includes(tag.package);
  const tag = tags.find(isNamed) ?? tags.find((each) => each.package === around?.name) ?? tags[0];
  const released = workspace?.packages.find(({ name }) => name === tag?.package);
  return tag ? [{ release, tag, line, owner: workspace?.mode === 'shared' ? around : released }] : [];
}

function linesIfKept(directory: string, changes: readonly Change[], known: Known): VersionLines[] {
  const [newest] = changes;
  const file = newest && readProjectFile(directory, newest.line.path);
  if (!newest || !file) return [];
  const changedIn = new Set(changes.map(({ release }) => release));
  const chances = known.history.filter((release) => changedIn.has(release) || wouldChange(release, newest));
  const isStable = ({ tags }: PastRelease): boolean => !tags.every(({ version }) => isPrerelease(version));
  const isStableOnly =
    [...changedIn].every(isStable) &&
    !chances.every(isStable) &&
    chances.findIndex((release) => !isStable(release)) < chances.findLastIndex((release) => changedIn.has(release));
  const record = chances
    .filter((release) => !isStableOnly || isStable(release))
    .map((release) => changedIn.has(release));
  if (!isHabit(record) || (changedIn.size === 1 && mayBeChance(newest, known))) return [];

  const lines = file.text.split(/\r?\n/);
  const latest = changes.filter(({ release }) => release === newest.release).map(({ line }) => line);
  const { path, oldVersion } = newest.line;
  const found = oldVersion === undefined ? findNumberLines(lines, newest.line) : findLinesNow(lines, latest);
  return found.map(({ template, numbers }) => ({
    path,
    template,
    numbers,
    version: versionInLine(template, lines[(numbers[0] ?? 0) - 1] ?? ''),
    package: newest.owner?.name,
    isStableOnly,
    runsAhead: /snapshot|dev/i.test(oldVersion ?? ''),
    tags: [...new Set(changes.map(({ tag }) => tag.name))],
  }));
}

/** Whether a release had reason to change the line. */
function wouldChange({ tags, changedFiles }: PastRelease, { line, owner, tag: example }: Change): boolean {
  const tag = tags.find((each) => each.package === example.package);
  if (!tag || (owner && tag.package === undefined && !changedFiles.includes(owner.versionFile))) return false;
  const hasPatch = /\{(version|patch)\}/.test(line.template) || line.oldVersion === undefined;
  return hasPatch || !parseVersion(tag.version)?.numbers[2];
}

/** Newest first: most releases since the first that changed it did so, and at most the very last one forgot. */
function isHabit(record: readonly boolean[]): boolean {
  const since = record.slice(0, record.lastIndexOf(true) + 1);
  const isMost = since.filter(Boolean).length * 2 > since.length;
  return since[0] ? isMost || since[1] === true : isMost && since[1] === true;
}

/** One change alone proves nothing, unless the line went from our previous version. */
function mayBeChance(
  { line: { path, template, oldVersion }, tag: { earlierVersions } }: Change,
  { manifests }: Known,
): boolean {
  if (oldVersion === undefined) return false;
  const isShort = !/\{(version|patch)\}/.test(template);
  if (earlierVersions.length === 0) return isShort || manifests.includes(path);
  if (manifests.includes(path) || (DEPENDENCY_LISTS.test(path) && earlierVersions.length > 1)) return true;
  const isOld = (version: string): boolean =>
    isShort ? `${version}.`.startsWith(`${oldVersion}.`) : isSameVersion(version, oldVersion);
  const previous = earlierVersions.slice(
    0,
    earlierVersions.findIndex((version) => !isPrerelease(version)) + 1 || undefined,
  );
  return !isPrerelease(oldVersion) && !previous.some(isOld);
}
