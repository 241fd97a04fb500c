import { type Dependency, type Package, RUNTIME_FIELDS } from './package.ts';
import { holds, type Pointer, pointerOf } from './ranges.ts';
import type { Workspace } from './workspace.ts';

/** A dependency that has the name of a package of the same workspace. */
export interface Link extends Dependency, Pointer {
  sibling: Package;
  isRuntime: boolean;
}

export function linksOf({ dependencies }: Package, { byName }: Workspace): Link[] {
  return dependencies.flatMap((dependency) => {
    const pointer = pointerOf(dependency);
    const sibling = byName.get(pointer.name);
    return sibling ? { ...dependency, ...pointer, sibling, isRuntime: RUNTIME_FIELDS.includes(dependency.field) } : [];
  });
}

/** A plain range that leaves the sibling's version out asks for a published one, and is none of our business. */
export function reaches({ isExplicit, range }: Link, version: string | undefined): boolean {
  return isExplicit || (version !== undefined && holds(range, version));
}
