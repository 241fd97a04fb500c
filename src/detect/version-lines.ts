import { readProjectFile } from '../plugins/kit/detection-files.ts';
import { versionInLine } from '../plugins/kit/detection-templates.ts';
import type { ChangedLine, Findings, PastRelease, PastTag, VersionLines } from '../plugins/kit/plugin.ts';
import { groupBy } from '../versioning/package-kinds.ts';
import { type Change, findHabit } from './is-habit.ts';
import { findLinesNow, findNumberLines } from './lines-now.ts';

type Known = Pick<Findings, 'history' | 'workspace' | 'manifests'>;

/** The lines that releases keep up to date, without those that the entries of manifests edit. */
export function findVersionLines(directory: string, known: Known, otherEdits: readonly string[]): VersionLines[] {
  const manifests = new Set(known.manifests);
  const names = new Set(known.workspace?.packages.map(({ name }) => name));
  const changes = known.history.flatMap((release) =>
    [...groupBy(release.changedLines, ({ path }) => path)]
      .filter(([path]) => !otherEdits.includes(path))
      .flatMap(([path, lines]) => (manifests.has(path) ? withoutManifestsOwn(lines, names) : lines))
      .flatMap((line) => describeChange(release, line, known)),
  );
  // The lines with one number each count as one, since a release changes only some of them.
  const formOf = ({ line: { path, template, oldVersion }, owner }: Change): string =>
    JSON.stringify([path, owner?.name, oldVersion === undefined ? '' : template]);
  return [...groupBy(changes, formOf).values()].flatMap((group) => linesIfKept(directory, group, known));
}

/** A manifest's entry edits its version and its ranges on siblings. Of two `version` lines, one is some tool's. */
function withoutManifestsOwn(lines: readonly ChangedLine[], packageNames: ReadonlySet<string>): ChangedLine[] {
  const wordsOf = (text: string): string[] =>
    text
      .replaceAll('{version}', '')
      .split(/[^\w@/.-]+/)
      .filter(Boolean);
  const isSiblingsTable = (line: string): boolean =>
    packageNames.has(/^\[.*dependencies\.(.+)\]/.exec(line)?.[1] ?? '');
  const rest = lines.filter(
    ({ template, above: [header = ''] }) =>
      !wordsOf(template).some((word) => packageNames.has(word)) && !isSiblingsTable(header),
  );
  const versions = rest.filter(
    ({ template }) => template.includes('{version}') && /^(_*version_*|v?)$/i.test(wordsOf(template)[0] ?? ''),
  );
  return versions.length === 1 ? rest.filter((line) => line !== versions[0]) : rest;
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
  const habit = findHabit(changes, known);
  const lines = newest && habit && readProjectFile(directory, newest.line.path)?.text.split(/\r?\n/);
  if (!lines) return [];
  const latest = changes.filter(({ release }) => release === newest.release).map(({ line }) => line);
  const { path, oldVersion } = newest.line;
  const found = oldVersion === undefined ? findNumberLines(lines, newest.line) : findLinesNow(lines, latest);
  return found.map(({ template, numbers }) => ({
    path,
    template,
    numbers,
    version: versionInLine(template, lines[(numbers[0] ?? 0) - 1] ?? ''),
    package: newest.owner?.name,
    isStableOnly: habit === 'stable',
    runsAhead: /snapshot|dev/i.test(oldVersion ?? ''),
    tags: [...new Set(changes.map(({ tag }) => tag.name))],
  }));
}
