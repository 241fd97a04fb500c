import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { deleteFile, type FileEdit } from '../../edits/file-edit.ts';
import { parseJson } from '../../edits/json.ts';
import { editText } from '../../edits/text-file.ts';
import { isPrerelease } from '../../versioning/version.ts';
import type { DeclaredChange, NotesScope } from '../kit/plugin.ts';
import { formatChangeFile, idOf, PRERELEASED_FOLDER } from './change-files.ts';
import { covers, readPresentChanges } from './released-changes.ts';
import { type PrereleaseState, readPrereleaseState } from './settings.ts';

/** Deletes the change files that a release uses up. A prerelease in prerelease mode keeps them for the stable one. */
export async function changeFileEdits(scope: NotesScope): Promise<FileEdit[]> {
  const { project, targets } = scope;
  const isReleased = (name: string): boolean => targets.some((target) => covers(target, name));
  const leftOf = ({ bumps }: DeclaredChange): DeclaredChange['bumps'] =>
    Object.fromEntries(Object.entries(bumps).filter(([name, level]) => level !== 'none' && !isReleased(name)));
  const isUsedUp = (change: DeclaredChange): boolean => Object.keys(leftOf(change)).length === 0;
  const present = await readPresentChanges(scope);
  const used = present.filter((change) => isUsedUp(change) || Object.keys(change.bumps).some(isReleased));
  const state = readPrereleaseState(project.directory);
  if (state?.mode === 'pre' && targets.some(({ version }) => version !== undefined && isPrerelease(version))) {
    const fresh = used.filter(({ isPrereleased }) => !isPrereleased).map(({ file }) => file);
    return markPrereleased(project.directory, fresh, state);
  }
  const edits = used.map((change): FileEdit => {
    const path = join(project.directory, change.file);
    if (isUsedUp(change)) return deleteFile(path, readFileSync(path));
    // It stays for its packages that are not in this release.
    return {
      path,
      before: readFileSync(path),
      after: Buffer.from(formatChangeFile({ ...change, bumps: leftOf(change) })),
    };
  });
  const isModeOver = state?.mode === 'exit' && present.every((change) => !change.isPrereleased || isUsedUp(change));
  return isModeOver ? [...edits, deleteFile(state.file.path, state.file.bytes)] : edits;
}

function markPrereleased(directory: string, files: readonly string[], state: PrereleaseState): FileEdit[] {
  if (files.length === 0) return [];
  if (!state.changesets) {
    return files.flatMap((file) => {
      const bytes = readFileSync(join(directory, file));
      const path = join(directory, PRERELEASED_FOLDER, posix.basename(file));
      return [{ path, before: undefined, after: bytes }, deleteFile(join(directory, file), bytes)];
    });
  }
  const { text } = state.file;
  const changesets = [...state.changesets, ...files.map(idOf)].sort();
  const json = JSON.stringify(
    Object.assign({}, parseJson(state.file), { changesets }),
    null,
    /^[ \t]+/m.exec(text)?.[0],
  );
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  return [editText(state.file, [{ start: 0, end: text.trimEnd().length, text: json.replaceAll('\n', lineEnd) }])];
}
