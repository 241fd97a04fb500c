import { existsSync } from 'node:fs';
import { join } from 'node:path';
import compare from 'semver/functions/compare.js';
import parse from 'semver/functions/parse.js';
import { pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import { linksOf, reaches } from '../../workspace/links.ts';
import { type Dependency, type Package, RUNTIME_FIELDS } from '../../workspace/package.ts';
import { holds, pointerOf } from '../../workspace/ranges.ts';
import { allPackages, leadingPackages, together } from '../../workspace/workspace.ts';
import type { Finding } from '../plugin.ts';
import type { Scene } from './scene.ts';

type Fault = [fault: string, advice: string];

const VALID_NAME = /^(@[\w.~-]+\/[\w.~-]+|[A-Za-z0-9~][\w.~-]*)$/;

export function publishableManifests(scene: Scene): Finding {
  const { options, workspace } = scene;
  const published = workspace.members.filter(({ isPrivate }) => !isPrivate);
  refuseFaults(scene, published, (member) => manifestFaults(scene, member));
  return published.length === 0 && !options.workspaces ? 'it is private, so it is not published' : undefined;
}

export function notBelowCurrent(scene: Scene): Finding {
  refuseFaults(scene, leadingPackages(scene.workspace), (member): Fault[] => {
    const wanted = scene.bumpOf(member)?.version;
    if (!wanted || !parse(member.version) || compare(wanted, member.version ?? wanted) >= 0) return [];
    return [
      [
        `is at ${member.version}, and ${wanted} is below that`,
        'Choose a higher version, or release from an older branch.',
      ],
    ];
  });
  return undefined;
}

export function siblingsInOrder(scene: Scene): Finding {
  const { workspace, cycles, levels } = scene;
  const { rootPackage, root } = workspace;
  refuseFaults(scene, allPackages(workspace), (member) => siblingFaults(scene, member));
  if (workspace.client.id === 'bun' && existsSync(join(root, 'bun.lockb')) && !existsSync(join(root, 'bun.lock'))) {
    throw new Problem('bun.lockb is binary, so it would keep the old versions, and Bun would pack those.', {
      advice: 'Run `bun install --save-text-lockfile`, and delete bun.lockb.',
    });
  }
  const warnings = cycles.map((names) => `${listSome(names.toSorted())} need each other, so they go out together`);
  const fetched = workspace.members.flatMap((member) =>
    linksOf(member, workspace).flatMap(({ isFetched, range, name, sibling }) =>
      isFetched && sibling.version && holds(range, sibling.version) ? `${member.name} on ${name}` : [],
    ),
  );
  if (fetched.length > 0) {
    warnings.push(
      `the lock file takes siblings from the registry, so these ranges stay until they say "workspace:^": ${listSome(fetched)}`,
    );
  }
  if (rootPackage?.name && rootPackage.version && !rootPackage.isPrivate) {
    warnings.push(`the root, ${rootPackage.name}, is not published: list "." among the workspaces, or mark it private`);
  }
  return warnings.length > 0
    ? { warning: warnings.join('; ') }
    : `${count(levels.flat().length, 'package')} to publish`;
}

/** The dependencies that mean something only inside the workspace. */
export function unresolved(dependencies: readonly Dependency[]): string[] {
  return dependencies
    .filter(({ field, spec }) => RUNTIME_FIELDS.includes(field) && /^(workspace|catalog):/.test(spec))
    .map(({ key, spec }) => `"${key}": "${spec}"`);
}

function manifestFaults({ workspace: { client }, options }: Scene, { name, version, dependencies }: Package): Fault[] {
  const orPrivate = 'Mend it, or mark the package "private": true.';
  const left = client.resolvesProtocols ? [] : unresolved(dependencies);
  const faults: (Fault | false)[] = [
    name === undefined && ['has no name', orPrivate],
    name !== undefined && !VALID_NAME.test(name) && [`has the name "${name}", which no registry takes`, orPrivate],
    version === undefined && ['has no version', orPrivate],
    options.access === 'restricted' &&
      !name?.startsWith('@') && ['has no scope, so it cannot be restricted', 'Give it a scope, or change "access".'],
    left.length > 0 && [
      `has ${left.join(', ')}, which ${client.program} would leave in the tarball`,
      'Write real ranges, or name pnpm, Yarn 2 or later, or Bun as "packageManager" in the root\'s package.json.',
    ],
  ];
  return faults.filter((fault) => fault !== false);
}

function siblingFaults({ workspace, options }: Scene, member: Package): Fault[] {
  const missing = member.dependencies
    .map(pointerOf)
    .filter(({ isExplicit, name, range }) => isExplicit && !range.includes('/') && !workspace.byName.has(name))
    .filter(({ name }) => name !== workspace.rootPackage?.name)
    .map(
      ({ name }): Fault => [`needs ${name}, which is not in the workspace`, 'Add the package, or mend the dependency.'],
    );
  const isPublished = options.publish && !member.isPrivate && member !== workspace.rootPackage;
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

function refuseFaults({ plan }: Scene, members: readonly Package[], faultsOf: (member: Package) => Fault[]): void {
  const problems = members.flatMap((member) =>
    faultsOf(member).map(
      ([fault, advice]) => new Problem(`${pathFrom(plan.project.directory, member.file)} ${fault}.`, { advice }),
    ),
  );
  if (problems.length > 0) throw together(problems);
}
