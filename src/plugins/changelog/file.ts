import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Replacement, readTextFile, type TextFile } from '../../edits/text-file.ts';
import { errorCode, Problem } from '../../system/problem.ts';
import { markupOf } from './document/headings.ts';
import { type Changelog, outline } from './document/outline.ts';

const NAMES = ['changelog', 'changes', 'history', 'news', 'release-notes', 'release_notes', 'releases'];
const USUAL_NAMES = ['.md', '.markdown', '.rst', '.adoc', '.txt', ''].flatMap((end) => NAMES.map((name) => name + end));
// A file of another name may be anything, and counts only where it lists a release.
const SURE_NAME = /^(changelog|changes|history|news)\.(md|markdown)$|^change(log|s)\.rst$/i;

/** A changelog as it is saved, or as a new one starts. */
export interface ChangelogFile extends Changelog {
  path: string;
  saved: TextFile | undefined;
}

// The checks, the notes and the step each read every package's changelog.
const outlined = new Map<string, ChangelogFile>();

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
    throw error;
  }
}

/** The name of the changelog in a folder, as it is spelled there. */
export function findChangelog(folder: string, names = namesIn(folder)): string | undefined {
  const rank = (name: string): number => USUAL_NAMES.indexOf(name.toLowerCase());
  return names
    .filter((name) => rank(name) >= 0)
    .sort((one, other) => rank(one) - rank(other))
    .find((name) => SURE_NAME.test(name) || listsReleases(join(folder, name)));
}

export function readChangelog(path: string): ChangelogFile {
  const advice = 'Set "file" on the changelog entry to a file in a folder that exists.';
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (stats?.isDirectory()) throw new Problem(`The changelog ${path} is a folder.`, { advice });
  if (!stats && !statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem(`There is no folder ${dirname(path)} for the changelog.`, { advice });
  }
  const saved = stats && readTextFile(path);
  const markup = markupOf(path, saved?.text ?? '');
  const text = saved?.text ?? (markup === 'rst' ? 'Changelog\n=========\n' : '# Changelog\n');
  const known = outlined.get(path);
  const file = { ...(known?.text === text ? known : outline(text, markup)), path, saved };
  outlined.set(path, file);
  return file;
}

/** A changelog's text after these replacements, whose lines end as its own do. */
export function replacedText({ text }: Changelog, replacements: readonly Replacement[]): string {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  return replacements
    .toSorted((one, other) => one.start - other.start)
    .reduceRight(
      (whole, { start, end, text: added }) =>
        whole.slice(0, start) + added.replace(/\r?\n/g, lineEnd) + whole.slice(end),
      text,
    );
}

export function withText(file: ChangelogFile, text: string | undefined): ChangelogFile {
  return text === undefined ? file : { ...file, ...outline(text, file.markup) };
}

function listsReleases(path: string): boolean {
  try {
    return readChangelog(path).sections.length > 0;
  } catch (error) {
    if (error instanceof Problem) return false;
    throw error;
  }
}
