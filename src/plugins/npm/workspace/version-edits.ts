import type { FileEdit } from '../../../edits/file-edit.ts';
import { findJsonStrings, replaceJsonString } from '../../../edits/json.ts';
import { editText, readTextFile } from '../../../edits/text-file.ts';
import { pathFrom } from '../../../system/paths.ts';
import { dependencyLevels } from '../../../versioning/dependency-levels.ts';
import { type PackageRelease, shouldMoveRange } from '../../kit/package-place.ts';
import { kindOf } from './describe.ts';
import { linksOf, reaches } from './links.ts';
import type { Change, RangeChange } from './locks/change.ts';
import { lockEdits } from './locks/edits.ts';
import type { Package } from './package.ts';
import { holds, updateRange } from './ranges.ts';
import { allPackages, type Workspace } from './workspace.ts';

export type BumpOf = (member: Package) => PackageRelease | undefined;

/**
 * The edits that give packages their new versions and their dependants new ranges. Lock files come first and a
 * package before those that it needs, so that after a crash among them the rest can still be worked out.
 */
export async function versionEdits(workspace: Workspace, bumpOf: BumpOf): Promise<FileEdit[]> {
  const changes = dependantsFirst(workspace)
    .map((member): Change => {
      const bump = bumpOf(member);
      return {
        member,
        place: pathFrom(workspace.root, member.directory),
        version: member.version === undefined ? undefined : bump?.version,
        ranges: rangeChanges(member, workspace, bumpOf),
      };
    })
    .filter(({ version, ranges }) => version !== undefined || ranges.length > 0);
  return [...(await lockEdits(workspace, changes)), ...changes.flatMap(manifestEdit)];
}

function dependantsFirst(workspace: Workspace): Package[] {
  const members = allPackages(workspace);
  const byFile = new Map(members.map((member) => [member.file, member]));
  const needs = members.map(
    (member) => [member.file, linksOf(member, workspace).map(({ sibling }) => sibling.file)] as const,
  );
  return dependencyLevels(new Map(needs))
    .levels.reverse()
    .flatMap((files) => files.flatMap((file) => byFile.get(file) ?? []));
}

function rangeChanges(member: Package, workspace: Workspace, bumpOf: BumpOf): RangeChange[] {
  return linksOf(member, workspace).flatMap((link) => {
    const { sibling, field, key, prefix, range, spec } = link;
    const bump = bumpOf(sibling);
    if (!bump || sibling.version === undefined) return [];
    const isBumped = sibling.version === bump.version;
    if (!reaches(link, sibling.version) && !(isBumped && reaches(link, bump.previousVersion))) return [];
    if (!shouldMoveRange({ kind: kindOf(field), holds: holds(range, bump.version) }, bumpOf(member), bump)) return [];
    const to = prefix + updateRange(range, bump.version);
    return to === spec ? [] : { field, key, from: spec, to, place: pathFrom(workspace.root, sibling.directory) };
  });
}

function manifestEdit({ member, version, ranges }: Change): FileEdit[] {
  const file = readTextFile(member.file);
  if (!file) return [];
  const values = new Map(ranges.map(({ field, key, to }) => [`${field}\0${key}`, to]));
  if (version !== undefined) values.set('version', version);
  const found = findJsonStrings(file, (path) => values.has(path.join('\0')));
  const replacements = found.map((one) => replaceJsonString(one, values.get(one.path.join('\0')) ?? one.value));
  return [editText(file, replacements)];
}
