import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { FileEdit } from '../../edits/file-edit.ts';
import { editText, readTextFile } from '../../edits/text-file.ts';
import { findLockedPackages } from '../../edits/toml-lock.ts';
import { foldersUpFrom, isWithin } from '../../system/paths.ts';
import { insideProject } from '../kit/package-place.ts';
import type { Project } from '../kit/plugin.ts';
import { normalName, toPep440 } from './pep440.ts';
import { type PythonProject, requirePythonProject } from './python-project.ts';
import type { VersionSpot } from './version-file.ts';
import { findVersionSource } from './version-source.ts';

export function pythonEdits(
  project: Project,
  directory: string,
  versionFile: string | undefined,
  version: string,
): FileEdit[] {
  const text = toPep440(version);
  const python = requirePythonProject(directory);
  const source = findVersionSource(python, versionFile);
  const own = source.kind === 'files' ? source.spots : [];
  for (const { file } of own) insideProject(project, file.path);
  const spots = [...own, ...lockedVersion(project, python)];
  return [...new Set(spots.map(({ file }) => file))].map((file) =>
    editText(
      file,
      spots.filter((spot) => spot.file === file).map(({ found }) => ({ ...found, text })),
    ),
  );
}

/** The project's own, or its uv workspace's. */
export function findUvLock({ repository, directory: top }: Project, directory: string): string | undefined {
  return foldersUpFrom(directory)
    .filter((folder) => isWithin(repository?.root ?? top, folder))
    .map((folder) => join(folder, 'uv.lock'))
    .find((path) => existsSync(path));
}

function lockedVersion(project: Project, { directory, name }: PythonProject): VersionSpot[] {
  const path = findUvLock(project, directory);
  const file = path && readTextFile(path);
  if (!file || name === undefined) return [];
  return findLockedPackages(file, /\b(editable|virtual|directory)\s*=/).flatMap((locked) => {
    const isHere = locked.strings.some(
      ({ path: [key], value }) => key === 'source' && resolve(dirname(file.path), value) === directory,
    );
    const found = locked.strings.find(({ path: keys }) => keys.join('.') === 'version');
    return found && isHere && normalName(locked.name) === normalName(name) ? { file, found } : [];
  });
}
