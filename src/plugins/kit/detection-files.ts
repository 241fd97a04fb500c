import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { decodeTextFile, readTextFile, type TextFile } from '../../edits/text-file.ts';
import { readBlob } from '../../git/blob.ts';
import { isWithin } from '../../system/paths.ts';
import type { PastRelease } from './detection-history.ts';
import type { Project } from './project.ts';

const LARGEST_FILE = 4 * 1024 * 1024;
const CHANGELOG =
  /(^|\/)(change(s|[-_]?log)|history|news|releases?([-_ ]?notes)?)(\.(md|mdx|markdown|rst|txt|adoc|rdoc))?$/i;

/** A file to learn from: nothing where it is missing, huge, no text, or a link that leaves the project. */
export function readProjectFile(directory: string, path: string, largest = LARGEST_FILE): TextFile | undefined {
  try {
    const absolute = join(directory, path);
    if (statSync(absolute).size > largest) return undefined;
    return isWithin(realpathSync(directory), realpathSync(absolute)) ? readTextFile(absolute) : undefined;
  } catch {
    return undefined;
  }
}

/** A file as a past release had it: nothing where it had none. */
export async function readReleasedFile(
  { directory, repository }: Project,
  { commit }: PastRelease,
  path: string,
): Promise<TextFile | undefined> {
  const absolute = join(directory, path);
  const bytes = repository && (await readBlob(repository, commit, absolute));
  try {
    return bytes && decodeTextFile(absolute, bytes);
  } catch {
    return undefined;
  }
}

export function isNamedLikeChangelog(path: string): boolean {
  return CHANGELOG.test(path);
}

/** Releases as evidence: "v1.2.0, v1.1.0 and 3 more". */
export function describeTags(tags: readonly string[]): string {
  return tags.length > 3 ? `${tags.slice(0, 2).join(', ')} and ${tags.length - 2} more` : tags.join(', ');
}

/** The paths of the files in one of the project's folders. */
export function filesIn(directory: string, folder: string): string[] {
  try {
    const items = readdirSync(join(directory, folder), { withFileTypes: true });
    return items.flatMap((item) => (item.isFile() ? posix.join(folder, item.name) : []));
  } catch {
    return [];
  }
}
