import { pathFrom } from '../../../system/paths.ts';
import { groupBy } from '../../../versioning/package-kinds.ts';
import { type PackageRelease, shouldMoveRange } from '../../kit/package-place.ts';
import { kindOf } from './describe.ts';
import { type Link, linksOf, reaches } from './links.ts';
import type { CatalogChange, RangeChange } from './locks/change.ts';
import type { Package } from './package.ts';
import { holds, updateRange, widenForPrerelease } from './ranges.ts';
import { allPackages, type Workspace } from './workspace.ts';

export type BumpOf = (member: Package) => PackageRelease | undefined;

/** The ranges in a package's own manifest that a release moves. */
export function rangeChanges(member: Package, workspace: Workspace, bumpOf: BumpOf): RangeChange[] {
  return linksOf(member, workspace).flatMap((link) => {
    const { sibling, field, key, spec, catalog } = link;
    const to = catalog === undefined ? nextSpec(link, member, bumpOf) : spec;
    return to === spec ? [] : { field, key, from: spec, to, place: pathFrom(workspace.root, sibling.directory) };
  });
}

/** An entry is shared, so it moves only where it would for each package that publishes it. */
export function catalogChanges(workspace: Workspace, bumpOf: BumpOf): CatalogChange[] {
  const uses = allPackages(workspace).flatMap((member) =>
    linksOf(member, workspace).flatMap((link) =>
      link.catalog !== undefined && bumpOf(link.sibling)
        ? { ...link, catalog: link.catalog, to: nextSpec(link, member, bumpOf) }
        : [],
    ),
  );
  return [...groupBy(uses, ({ catalog, key }) => `${catalog}\0${key}`).values()].flatMap((users) => {
    const deciding =
      users.find(({ isRuntime, spec, to }) => isRuntime && to === spec) ??
      users.find(({ spec, to }) => to !== spec) ??
      users[0];
    if (!deciding) return [];
    const { catalog, key, spec, to, sibling } = deciding;
    return { catalog, key, from: spec, to, place: pathFrom(workspace.root, sibling.directory) };
  });
}

function nextSpec(link: Link, member: Package, bumpOf: BumpOf): string {
  const { sibling, field, prefix, range, spec } = link;
  const bump = bumpOf(sibling);
  if (!bump || sibling.version === undefined) return spec;
  const isBumped = sibling.version === bump.version;
  if (!reaches(link, sibling.version) && !(isBumped && reaches(link, bump.previousVersion))) return spec;
  const moves = shouldMoveRange({ kind: kindOf(field), holds: holds(range, bump.version) }, bumpOf(member), bump);
  if (!moves) return spec;
  return (
    prefix +
    ((field === 'peerDependencies' && widenForPrerelease(range, bump.version)) || updateRange(range, bump.version))
  );
}
