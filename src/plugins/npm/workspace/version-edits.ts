import type { FileEdit } from '../../../edits/file-edit.ts';
import { editText, readTextFile } from '../../../edits/text-file.ts';
import { pathFrom } from '../../../system/paths.ts';
import { dependencyLevels } from '../../../versioning/dependency-levels.ts';
import { catalogEntries, catalogPath, yamlCatalogReplacements } from './catalog-file.ts';
import { linksOf } from './links.ts';
import type { Change } from './locks/change.ts';
import { lockEdits } from './locks/edits.ts';
import { type Entry, replaceEntries, versionEntry } from './locks/json-locks.ts';
import type { Package } from './package.ts';
import { type BumpOf, catalogChanges, rangeChanges } from './range-changes.ts';
import { allPackages, type Workspace } from './workspace.ts';

/**
 * The edits that give packages their new versions and their dependants new ranges. Lock files come first and a
 * package before those that it needs, so that after a crash among them the rest can still be worked out.
 */
export async function versionEdits(workspace: Workspace, bumpOf: BumpOf): Promise<FileEdit[]> {
  const catalogs = catalogChanges(workspace, bumpOf);
  const moved = catalogEntries(catalogs);
  const catalogFile = moved.length > 0 ? catalogPath(workspace.root, workspace.client) : undefined;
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
    .filter(({ member, version, ranges }) => version !== undefined || ranges.length > 0 || member.file === catalogFile);
  const yaml = catalogFile?.endsWith('.json') === false ? readTextFile(catalogFile) : undefined;
  return [
    ...(await lockEdits(workspace, changes, catalogs)),
    ...(yaml ? [editText(yaml, await yamlCatalogReplacements(yaml, catalogs))] : []),
    ...changes.flatMap((change) => manifestEdit(change, change.member.file === catalogFile ? moved : [])),
  ];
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

function manifestEdit({ member, version, ranges }: Change, more: readonly Entry[]): FileEdit[] {
  const file = readTextFile(member.file);
  if (!file) return [];
  const own = ranges.map(({ field, key, to }): Entry => [[field, key], to]);
  return [editText(file, replaceEntries(file, [...versionEntry([], version), ...own, ...more]))];
}
