import { compareVersions } from '../../../versioning/version.ts';
import { describeTags, readProjectFile } from '../../kit/detection-files.ts';
import type { Findings, VersionLines } from '../../kit/plugin.ts';
import type { DetectedEntry } from './entry.ts';
import { placesOfLines } from './place-of-lines.ts';

/** Entries for the lines that releases keep up to date. */
export async function learnedEntries(directory: string, findings: Findings): Promise<DetectedEntry[]> {
  const entries: DetectedEntry[] = [];
  for (const lines of findings.versionLines) {
    const { path, tags, isStableOnly } = lines;
    const file = readProjectFile(directory, path);
    const alike = findings.versionLines
      .filter((other) => other.path === path && other.package === lines.package && other.isStableOnly === isStableOnly)
      .flatMap(({ numbers, template }) => (template.includes('{version}') ? numbers : []));
    for (const place of file ? await placesOfLines(file, lines, alike) : []) {
      entries.push({
        '//': `changed in ${describeTags(tags)}`,
        path,
        ...place,
        ...(lines.package !== undefined && { package: lines.package }),
        ...(isStableOnly && { prereleases: false }),
        ...(!isStableOnly && mayLag(lines, findings) && { baseline: false }),
      });
    }
  }
  return entries;
}

/** Whether the lines may hold an older version than the project's, as a README does beside a `-SNAPSHOT`. */
function mayLag(lines: VersionLines, { versionLines, history, workspace }: Findings): boolean {
  const { version, template, runsAhead } = lines;
  if (version === undefined || lines.package !== undefined || !template.includes('{version}')) return false;
  if (workspace) return true;
  const others = [...versionLines.map((other) => other.version ?? ''), history[0]?.tags[0]?.version ?? ''];
  const othersRunAhead = history[0]?.changedLines.some(({ oldVersion = '' }) => /snapshot|dev/i.test(oldVersion));
  return Boolean(othersRunAhead && !runsAhead) || others.some((other) => compareVersions(other, version) > 0);
}
