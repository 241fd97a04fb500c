import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { packageTargets } from '../../notes/subjects.ts';
import type { NotesSubject } from '../kit/plugin.ts';
import { findChangelog, namesIn } from './file.ts';
import type { ChangelogOptions } from './options.ts';
import { readTowncrier, type Towncrier } from './towncrier/config.ts';

/** A changelog that gets a section for a target. */
export interface Place<Subject extends NotesSubject = NotesSubject> {
  path: string;
  target: Subject;
  /** The target's name, where the sections of several packages share the file. */
  sharedAs?: string | undefined;
  /** Set where towncrier keeps this file. */
  towncrier?: Towncrier | undefined;
}

/** The changelogs that a target's release adds to: its own first, then its packages' or the root's. */
export async function placesOf<Subject extends NotesSubject>(
  options: ChangelogOptions,
  directory: string,
  target: Subject,
): Promise<Place<Subject>[]> {
  const { file, packages } = options;
  if (file === false) return [];
  const placeIn = async (subject: Subject, relative: string, sharedAs?: string): Promise<Place<Subject>> => {
    const folder = resolve(directory, relative);
    const names = namesIn(folder);
    const mayHaveTowncrier = sharedAs === undefined && names.some((name) => /^(pyproject|towncrier)\.toml$/.test(name));
    const towncrier = mayHaveTowncrier ? await readTowncrier(folder, subject.version) : undefined;
    const isTowncriers = towncrier && (towncrier.fragments.length > 0 || existsSync(towncrier.path));
    const path = resolve(
      folder,
      file ?? (isTowncriers ? towncrier.path : (findChangelog(folder, names) ?? 'CHANGELOG.md')),
    );
    return { path, target: subject, sharedAs, towncrier: towncrier?.path === path ? towncrier : undefined };
  };
  const existing = async (places: Promise<Place<Subject>>[]): Promise<Place<Subject>[]> =>
    (await Promise.all(places)).filter(({ path }) => existsSync(path));

  if (target.name === undefined) {
    const members = packages ? packageTargets(target) : [];
    const hasRoot = packages !== 'only' || members.length === 0;
    const others = members.filter((member) => !hasRoot || member.directory !== '.');
    return [
      ...(hasRoot ? [await placeIn(target, '.')] : []),
      ...(await existing(others.map((member) => placeIn(member, member.directory)))),
    ];
  }
  if (packages === undefined) return [await placeIn(target, target.directory)];
  if (packages === false) return [await placeIn(target, '.', target.name)];
  const own = await existing([placeIn(target, target.directory)]);
  // The root's changelog then follows the workspace's version.
  if (target.isApart && own.length > 0) return own;
  const hasRoot = packages === true && target.directory !== '.';
  return [...own, ...(hasRoot ? await existing([placeIn(target, '.', target.name)]) : [])];
}
