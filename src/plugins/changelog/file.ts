import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readTextFile, type TextFile } from '../../edits/text-file.ts';
import { Problem } from '../../system/problem.ts';
import type { ChangelogOptions } from './options.ts';

const USUAL_NAMES = ['changelog.md', 'changes.md', 'history.md', 'news.md', 'changelog.markdown'];

/** The name of the Markdown changelog in a folder, as it is spelled there. */
export function findChangelog(folder: string): string | undefined {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return USUAL_NAMES.flatMap((usual) => names.filter((name) => name.toLowerCase() === usual))[0];
}

/** Where the changelog of the project or package in a folder is, or will be. */
export function changelogPath({ file }: ChangelogOptions, folder: string): string | undefined {
  return file === false ? undefined : resolve(folder, file ?? findChangelog(folder) ?? 'CHANGELOG.md');
}

/** Gives nothing where the file is still to be made. */
export function readChangelog(path: string): TextFile | undefined {
  const advice = 'Set "file" on the changelog entry to a file in a folder that exists.';
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem(`There is no folder ${dirname(path)} for the changelog.`, { advice });
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem(`The changelog ${path} is a folder.`, { advice });
  }
  return readTextFile(path);
}
