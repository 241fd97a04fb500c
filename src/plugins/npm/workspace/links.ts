import { catalogIn } from './catalog-file.ts';
import { type Dependency, type Package, RUNTIME_FIELDS } from './package.ts';
import { holds, type Pointer, pointerOf } from './ranges.ts';
import type { Workspace } from './workspace.ts';

/** A dependency that has the name of a package of the same workspace. */
export interface Link extends Dependency, Pointer {
  sibling: Package;
  /** The catalog that its `spec` is from. */
  catalog: string | undefined;
  isRuntime: boolean;
  /** The lock file takes it from the registry all the same. */
  isFetched: boolean;
}

export function linksOf(member: Package, workspace: Workspace): Link[] {
  return member.dependencies.flatMap((written) => {
    const catalog = catalogIn(written.spec);
    const dependency = { ...written, spec: (catalog && workspace.catalogs(catalog, written.key)) ?? written.spec };
    const pointer = pointerOf(dependency);
    const sibling = workspace.byName.get(pointer.name);
    // No package manager links the root for a plain range.
    if (!sibling || (sibling === workspace.rootPackage && !pointer.isExplicit)) return [];
    const isFetched = !pointer.isExplicit && workspace.isFetched(member, dependency);
    return {
      ...dependency,
      ...pointer,
      sibling,
      catalog,
      isRuntime: RUNTIME_FIELDS.includes(dependency.field),
      isFetched,
    };
  });
}

/** A plain range that leaves the sibling's version out asks for a published one, and is none of our business. */
export function reaches({ isExplicit, isFetched, range }: Link, version: string | undefined): boolean {
  return isExplicit || (!isFetched && version !== undefined && holds(range, version));
}
