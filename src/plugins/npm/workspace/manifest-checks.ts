import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathFrom } from '../../../system/paths.ts';
import { Problem } from '../../../system/problem.ts';
import { count, listSome } from '../../../system/words.ts';
import { compareVersions } from '../../../versioning/version.ts';
import type { Check, Finding } from '../../kit/plugin.ts';
import { linksOf, reaches } from './links.ts';
import type { Package } from './package.ts';
import { holds, pointerOf } from './ranges.ts';
import type { ReleasedPackages } from './released.ts';
import { allPackages, isPublicRoot, together } from './workspace.ts';

type Fault = [fault: string, advice: string];

const VALID_NAME = /^(@[\w.~-]+\/[\w.~-]+|[A-Za-z0-9~][\w.~-]*)$/;

export function manifestChecks(released: ReleasedPackages, access: string | undefined): Check[] {
  const { options } = released;
  const checks: (Check | false | undefined)[] = [
    options.publish && {
      title: 'package.json can be published',
      phase: 'publish',
      run: async () => publishableManifests(released, access),
    },
    { title: 'the version is not below the current one', run: async () => notBelowCurrent(released) },
    options.workspaces && { title: 'the packages find their siblings', run: async () => siblingsInOrder(released) },
  ];
  return checks.flatMap((check) => check || []);
}

function publishableManifests(released: ReleasedPackages, access: string | undefined): Finding {
  const { options, workspace } = released;
  const published = options.workspaces
    ? released.levels.flat().map(({ member }) => member)
    : workspace.members.filter(({ isPrivate }) => !isPrivate);
  refuseFaults(released, published, (member) => manifestFaults(member, access));
  return published.length === 0 && !options.workspaces ? 'it is private, so it is not published' : undefined;
}

function notBelowCurrent(released: ReleasedPackages): Finding {
  refuseFaults(released, allPackages(released.workspace), (member): Fault[] => {
    const wanted = released.bumpOf(member)?.version;
    if (
      !wanted ||
      compareVersions(wanted, member.version ?? wanted) >= 0 ||
      /-(dev|snapshot)/i.test(member.version ?? '')
    )
      return [];
    return [
      [
        `is at ${member.version}, and ${wanted} is below that`,
        'Choose a higher version, or release from an older branch.',
      ],
    ];
  });
  return undefined;
}

function siblingsInOrder(released: ReleasedPackages): Finding {
  const { workspace, cycles, levels } = released;
  const { rootPackage, root } = workspace;
  refuseFaults(released, allPackages(workspace).filter(released.bumpOf), (member) => siblingFaults(released, member));
  if (workspace.client.id === 'bun' && existsSync(join(root, 'bun.lockb')) && !existsSync(join(root, 'bun.lock'))) {
    throw new Problem('bun.lockb is binary, so it would keep the old versions, and Bun would pack those.', {
      advice: 'Run `bun install --save-text-lockfile`, and delete bun.lockb.',
    });
  }
  const warnings = cycles.map((names) => `${listSome(names.toSorted())} need each other, so they go out together`);
  const fetched = workspace.members
    .filter(released.bumpOf)
    .flatMap((member) =>
      linksOf(member, workspace).flatMap(({ isFetched, range, name, sibling }) =>
        isFetched && sibling.version && holds(range, sibling.version) ? `${member.name} on ${name}` : [],
      ),
    );
  if (fetched.length > 0) {
    warnings.push(
      `the lock file takes siblings from the registry, so these ranges stay until they say "workspace:^": ${listSome(fetched)}`,
    );
  }
  if (
    rootPackage?.name &&
    rootPackage.version &&
    !rootPackage.isPrivate &&
    !isPublicRoot(workspace, released.options.workspaces)
  ) {
    warnings.push(
      `the root, ${rootPackage.name}, is not published: give it "main", "exports" or "files", or mark it private`,
    );
  }
  return warnings.length > 0
    ? { warning: warnings.join('; ') }
    : `${count(levels.flat().length, 'package')} to publish`;
}

function manifestFaults({ name, version }: Package, access: string | undefined): Fault[] {
  const orPrivate = 'Fix it, or mark the package "private": true.';
  const faults: (Fault | false)[] = [
    name === undefined && ['has no name', orPrivate],
    name !== undefined && !VALID_NAME.test(name) && [`has the name "${name}", which no registry takes`, orPrivate],
    version === undefined && ['has no version', orPrivate],
    access === 'restricted' &&
      !name?.startsWith('@') && ['has no scope, so it cannot be restricted', 'Give it a scope, or change "access".'],
  ];
  return faults.filter((fault) => fault !== false);
}

function siblingFaults({ workspace, options }: ReleasedPackages, member: Package): Fault[] {
  const missing = member.dependencies
    .map(pointerOf)
    .filter(({ isExplicit, name, range }) => isExplicit && !range.includes('/') && !workspace.byName.has(name))
    .filter(({ name }) => name !== workspace.rootPackage?.name)
    .map(
      ({ name }): Fault => [`needs ${name}, which is not in the workspace`, 'Add the package, or fix the dependency.'],
    );
  const isPublished =
    options.publish &&
    !member.isPrivate &&
    (member !== workspace.rootPackage || isPublicRoot(workspace, options.workspaces));
  const bundled = member.fields.bundleDependencies ?? member.fields.bundledDependencies;
  const unpublished = (isPublished && bundled !== true ? linksOf(member, workspace) : [])
    .filter((link) => link.field === 'dependencies' && link.sibling.isPrivate && reaches(link, link.sibling.version))
    .filter(({ key }) => !(Array.isArray(bundled) && bundled.includes(key)))
    .map(
      ({ name }): Fault => [
        `needs ${name}, which is private, so nobody could install it`,
        'Publish that package too, or move it to devDependencies.',
      ],
    );
  return [...missing, ...unpublished];
}

function refuseFaults(
  { plan }: ReleasedPackages,
  members: readonly Package[],
  faultsOf: (member: Package) => Fault[],
): void {
  const problems = members.flatMap((member) =>
    faultsOf(member).map(
      ([fault, advice]) => new Problem(`${pathFrom(plan.project.directory, member.file)} ${fault}.`, { advice }),
    ),
  );
  if (problems.length > 0) throw together(problems);
}
