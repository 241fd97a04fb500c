import { dirname, resolve } from 'node:path';
import { problemAt } from '../../edits/broken-file.ts';
import type { FileEdit } from '../../edits/file-edit.ts';
import { editText, type Replacement, readTextFile, type TextFile } from '../../edits/text-file.ts';
import type { TomlDocument } from '../../edits/toml.ts';
import { findLockedPackages } from '../../edits/toml-lock.ts';
import { insideProject, shouldMoveRange } from '../kit/package-place.ts';
import type { Project } from '../kit/plugin.ts';
import type { PypiOptions } from './options.ts';
import { versionFileOf } from './packages.ts';
import { meetsSpecifier, normalName, normalVersion } from './pep440.ts';
import type { PythonRelease, PythonReleases } from './releases.ts';
import { raiseSpecifier, requirementsIn } from './requirements.ts';
import { findVersionSource } from './version-source.ts';
import { findUvLock } from './workspace.ts';

type Change = Replacement & { file: TextFile };

export function pythonEdits(
  options: PypiOptions,
  project: Project,
  { workspace, releases }: PythonReleases,
): FileEdit[] {
  const manifests = workspace ? [workspace.root, ...workspace.members.flatMap(({ pyproject }) => pyproject ?? [])] : [];
  const changes = [
    ...releases.flatMap((release) => versionChanges(options, project, release)),
    ...manifests.flatMap((manifest) => specifierChanges(manifest, releases)),
    ...lockChanges(findUvLock(project, insideProject(project, options.directory)), releases),
  ];
  return [...new Map(changes.map(({ file }) => [file.path, file])).values()].map((file) =>
    editText(
      file,
      changes.filter((change) => change.file.path === file.path),
    ),
  );
}

function versionChanges(options: PypiOptions, project: Project, { python, version }: PythonRelease): Change[] {
  const source = findVersionSource(python, versionFileOf(options, project, python));
  const spots = source.kind === 'files' ? source.spots : [];
  for (const { file } of spots) insideProject(project, file.path);
  return spots.map(({ file, found }) => ({ ...found, file, text: version }));
}

function specifierChanges(manifest: TomlDocument, releases: readonly PythonRelease[]): Change[] {
  const { file } = manifest;
  const dependant = releases.find(({ python }) => python.directory === dirname(file.path));
  return requirementsIn(manifest).flatMap(({ name, isDevelopment, specifier }) => {
    const sibling = releases.find(({ python }) => normalName(python.name ?? '') === name);
    if (!sibling) return [];
    const holds = meetsSpecifier(sibling.version, specifier.value);
    if (!shouldMoveRange({ kind: isDevelopment ? 'development' : 'runtime', holds }, dependant, sibling)) return [];
    const text = raiseSpecifier(specifier.value, sibling.version);
    if (meetsSpecifier(sibling.version, text)) return text === specifier.value ? [] : { ...specifier, file, text };
    throw problemAt(
      file,
      specifier.start,
      `"${name}${specifier.value}" does not allow ${sibling.version}`,
      'Widen it.',
    );
  });
}

/** uv.lock holds no specifier for a member, so only the members' own entries change. */
function lockChanges(path: string | undefined, releases: readonly PythonRelease[]): Change[] {
  const file = path && readTextFile(path);
  if (!file) return [];
  return findLockedPackages(file, /\b(editable|virtual|directory)\s*=/).flatMap(({ name, strings }) => {
    const isAt = (directory: string): boolean =>
      strings.some(({ path: [key], value }) => key === 'source' && resolve(dirname(file.path), value) === directory);
    const release = releases.find(
      ({ python }) => normalName(python.name ?? '') === normalName(name) && isAt(python.directory),
    );
    const found = strings.find(({ path: keys }) => keys.join('.') === 'version');
    return found && release ? { ...found, file, text: normalVersion(release.version) } : [];
  });
}
