import satisfies from 'semver/functions/satisfies.js';
import type { IndependentPackage } from '../../../plugins/kit/plugin.ts';

export interface Bump {
  version: string;
  why: string;
}

/** Adds to `bumps` every package whose range on a bumped one no longer holds, and so on down the line. */
export function addDependants<Package extends IndependentPackage>(
  packages: readonly Package[],
  bumps: Map<string, Bump>,
  bumpOf: (dependant: Package, needed: string) => string,
): void {
  const versions = new Map(packages.map(({ name, version }) => [name, version]));
  const dependants = new Map<string, Package[]>(packages.map(({ name }) => [name, []]));
  for (const one of packages) for (const name of Object.keys(one.needs)) dependants.get(name)?.push(one);
  // A Map's iterator also visits what is added on the way.
  for (const [name, { version }] of bumps) {
    for (const dependant of dependants.get(name) ?? []) {
      const range = dependant.needs[name] ?? '*';
      // A range that did not hold before means a copy from the registry, and not the sibling.
      const breaks = range !== '*' && satisfies(versions.get(name) ?? '', range) && !satisfies(version, range);
      if (!breaks || bumps.has(dependant.name)) continue;
      bumps.set(dependant.name, { version: bumpOf(dependant, version), why: `needs ${name} ${version}` });
    }
  }
}
