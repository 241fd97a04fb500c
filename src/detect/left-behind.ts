import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isShellEntry } from '../config/entries.ts';
import { decodeTextFile } from '../edits/text-file.ts';
import { describeTags, readProjectFile, readReleasedFile } from '../plugins/kit/detection-files.ts';
import { fillVersion } from '../plugins/kit/detection-templates.ts';
import type { Finding, PastRelease, Release, VersionLines } from '../plugins/kit/plugin.ts';
import { makePlan } from '../release/plan/plan.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { pathFrom } from '../system/paths.ts';
import { listSome } from '../system/words.ts';
import { isPrerelease, isSameVersion } from '../versioning/version.ts';
import { gatherFindings } from './findings.ts';
import { FOR_WARNINGS, readRecentReleases } from './history/recent-releases.ts';

/** Warns of the lines that earlier releases kept up to date, and that this one would not. */
export async function warnOfLinesLeftBehind(loaded: LoadedProject, release: Release): Promise<Finding> {
  const { project, config } = loaded;
  const recent = await readRecentReleases(project, FOR_WARNINGS);
  if (recent.history.every(({ changedLines }) => changedLines.length === 0)) return undefined;
  const tag = config.git?.tag;
  const style = tag && !/\{(name|folder)\}/.test(tag) ? tag : undefined;
  const findings = await gatherFindings(project, config.entries, recent, style);
  const due = findings.versionLines.filter(
    (lines) => !config.leaveOut?.includes(lines.path) && isDue(project.directory, lines, release),
  );
  if (due.length === 0) return undefined;
  const edited = await editedTexts(loaded, release, due);
  const left: VersionLines[] = [];
  for (const lines of due) {
    const [now = [], after] = [readProjectFile(project.directory, lines.path)?.text, edited.get(lines.path)].map(
      (text) => text?.split(/\r?\n/),
    );
    const numbers = lines.numbers.filter((number) => !after || after[number - 1] === now[number - 1]);
    if (numbers.length > 0 && !(await mayBeSetByOwnLine(loaded, lines, findings.history[0])))
      left.push({ ...lines, numbers });
  }
  if (left.length === 0) return undefined;
  const places = listSome(left.flatMap(({ path, numbers }) => numbers.map((number) => `${path}:${number}`)));
  const tags = describeTags([...new Set(left.flatMap((lines) => lines.tags))]);
  return {
    warning: `${places} would keep the old version, which changed there in ${tags}. Add a "files" entry, or list the file under "leaveOut"`,
  };
}

function isDue(directory: string, lines: VersionLines, { targets }: Release): boolean {
  const target = targets.find(
    ({ name, packages }) =>
      lines.package === undefined || (packages ?? [{ name }]).some((each) => each.name === lines.package),
  );
  if (!target || (lines.isStableOnly && isPrerelease(target.version)) || isSameVersion(lines.version, target.version))
    return false;
  const text = readProjectFile(directory, lines.path)?.text.split(/\r?\n/) ?? [];
  return lines.numbers.some((number) => text[number - 1] !== fillVersion(lines.template, target.version));
}

/** The texts of these files after the release's edits. A file that several steps edit has the changed lines of all. */
async function editedTexts(
  loaded: LoadedProject,
  release: Release,
  due: readonly VersionLines[],
): Promise<Map<string, string>> {
  const { directory } = loaded.project;
  const paths = new Map(due.map(({ path }) => [realpathSync(join(directory, path)), path]));
  const texts = new Map<string, string>();
  for (const { entry, edits } of (await makePlan(loaded, release)).steps) {
    if (!entry.plugin.currentVersions) continue;
    for (const { path, before, after } of (await edits?.({ notes: async () => '' })) ?? []) {
      const name = before && after && paths.get(realpathSync(path));
      if (!name) continue;
      const [old = [], next = []] = [before, after].map((bytes) => decodeTextFile(path, bytes).text.split(/\r?\n/));
      const earlier = texts.get(name)?.split('\n') ?? old;
      texts.set(name, next.map((line, index) => (line === old[index] ? earlier[index] : line)).join('\n'));
    }
  }
  return texts;
}

/**
 * Nobody can tell what a shell line or script edits. It is trusted where it mentions the file or the version, or where
 * this config has made the last release.
 */
async function mayBeSetByOwnLine(
  { project, config }: LoadedProject,
  { path }: VersionLines,
  last: PastRelease | undefined,
): Promise<boolean> {
  const own = config.entries.filter(
    ({ type, raw }) =>
      type === 'procedure' || (isShellEntry({ type }) && (raw.updateFiles ?? raw.commit ?? raw.command)),
  );
  if (own.length === 0) return false;
  const text = JSON.stringify(own.map(({ raw }) => [raw.updateFiles, raw.commit, raw.command]));
  if (text.includes(path) || /version|bump/i.test(text)) return true;
  return Boolean(
    config.file && last && (await readReleasedFile(project, last, pathFrom(project.directory, config.file.path))),
  );
}
