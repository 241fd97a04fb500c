import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Replacement, readTextFile, type TextFile } from '../../edits/text-file.ts';
import { Problem } from '../../system/problem.ts';
import { markupOf } from './document/headings.ts';
import { type Changelog, outline } from './document/outline.ts';

const NAMES = ['changelog', 'changes', 'history', 'news', 'release-notes', 'release_notes', 'releases'];
const USUAL_NAMES = ['.md', '.markdown', '.rst', '.adoc', '.txt', ''].flatMap((end) => NAMES.map((name) => name + end));

/** A changelog as it is saved, or as a new one starts. */
export interface ChangelogFile extends Changelog {
  path: string;
  saved: TextFile | undefined;
}

/** The name of the changelog in a folder, as it is spelled there. */
export function findChangelog(folder: string): string | undefined {
  const names = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder) : [];
  return USUAL_NAMES.flatMap((usual) => names.filter((name) => name.toLowerCase() === usual)).find((name) => {
    const path = join(folder, name);
    // A file of such a name may be anything, so one that is not Markdown must show a release.
    if (/^(changelog|changes|history|news)\.(md|markdown)$/i.test(name)) return true;
    return (
      statSync(path, { throwIfNoEntry: false })?.isFile() && (/^change.*\.rst$/i.test(name) || listsReleases(path))
    );
  });
}

export function readChangelog(path: string): ChangelogFile {
  const advice = 'Set "file" on the changelog entry to a file in a folder that exists.';
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem(`There is no folder ${dirname(path)} for the changelog.`, { advice });
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem(`The changelog ${path} is a folder.`, { advice });
  }
  const saved = readTextFile(path);
  const markup = markupOf(path, saved?.text ?? '');
  const text = saved?.text ?? (markup === 'rst' ? 'Changelog\n=========\n' : '# Changelog\n');
  return { ...outline(text, markup), path, saved };
}

/** The changelog as it is after these replacements, whose lines end as the file's do. */
export function withReplacements(file: ChangelogFile, replacements: readonly Replacement[]): ChangelogFile {
  if (replacements.length === 0) return file;
  const lineEnd = /\r?\n/.exec(file.text)?.[0] ?? '\n';
  const text = replacements
    .toSorted((one, other) => one.start - other.start)
    .reduceRight(
      (whole, { start, end, text: added }) =>
        whole.slice(0, start) + added.replace(/\r?\n/g, lineEnd) + whole.slice(end),
      file.text,
    );
  return { ...file, ...outline(text, file.markup) };
}

function listsReleases(path: string): boolean {
  try {
    return readChangelog(path).sections.length > 0;
  } catch (error) {
    if (error instanceof Problem) return false;
    throw error;
  }
}
