import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import type { EarlierStep, Finding } from '../kit/plugin.ts';
import type { CargoContext } from './context.ts';
import type { Dependency } from './manifest.ts';
import { publishedEntries } from './registry-index.ts';
import type { CrateRelease, SiblingNeed } from './releases.ts';
import { meetsRequirement, raiseRequirement } from './scheme.ts';
import { isPublishable, siblingOf } from './workspace.ts';

/** Finds the dependencies that work only inside the checkout, and crates that cannot go out in any order. */
export async function requireDependencies(
  cargoContext: CargoContext,
  earlier: readonly EarlierStep[] = [],
): Promise<Finding> {
  const { cycles, uploads, needs, metEarlier } = cargoContext;
  const othersGoFirst = earlier.some(({ type, phase }) => type === 'cargo' && phase === 'publish');
  const faults = [
    ...cycles.map(
      (cycle) =>
        `${cycle.join(' and ')} need each other: take the version off the development dependency between them.`,
    ),
    ...uploads.flatMap((release) =>
      release.crate.dependencies.flatMap((one) => localFault(cargoContext, release, one)),
    ),
    ...(await Promise.all(metEarlier.map((need) => unmetFault(cargoContext, need)))).flat(),
    ...(othersGoFirst ? [] : await Promise.all(uploads.map((release) => leftOutFaults(cargoContext, release)))).flat(),
  ];
  if (faults.length > 0) {
    throw new Problem([...new Set(faults)].join('\n'), { advice: 'Fix Cargo.toml, or set `publish = false` in it.' });
  }
  const elsewhere = needs.find((need) => !isFromSiblingsRegistry(cargoContext, need));
  if (!elsewhere) return undefined;
  const { dependant, dependency, sibling } = elsewhere;
  const { name } = cargoContext.registryOf(sibling);
  return {
    warning: `${dependant.crate.name} takes ${dependency.name} from ${dependency.registry}, but that crate goes to ${name}: add \`registry = "${name}"\` to the dependency`,
  };
}

/** Whether the published crate will find the sibling where this release puts it. */
export function isFromSiblingsRegistry(
  { registryOf, settings }: CargoContext,
  { dependency, sibling }: SiblingNeed,
): boolean {
  const isReplaced = settings()('source', dependency.registry, 'replace-with') !== undefined;
  return isReplaced || dependency.registry === registryOf(sibling).name;
}

function localFault({ workspace, options }: CargoContext, { crate }: CrateRelease, dependency: Dependency): string[] {
  const { name, origin, requirement, isDevelopment } = dependency;
  if (!requirement) {
    const isLocal = !isDevelopment && (origin === 'path' || origin === 'git');
    return isLocal ? [`${crate.name} needs ${name} by ${origin} alone, with no \`version\`.`] : [];
  }
  const sibling = origin === 'path' ? siblingOf(workspace, dependency) : undefined;
  const { allowLocalDependencies: allowed } = options;
  if (!sibling || isPublishable(sibling) || (Array.isArray(allowed) ? allowed.includes(name) : allowed)) return [];
  return [
    `${crate.name} needs ${name}, which is never published. If the registry has it, list it in "allowLocalDependencies".`,
  ];
}

async function unmetFault(
  { registryOf }: CargoContext,
  { dependant, dependency, sibling }: SiblingNeed,
): Promise<string[]> {
  const requirement = dependency.requirement?.value ?? '*';
  const entries = await withRetries(() => publishedEntries(registryOf(sibling), sibling.crate.name));
  if (entries.some(({ version }) => meetsRequirement(version, requirement))) return [];
  return [
    `${dependant.crate.name} must go out before ${dependency.name}, and no published ${dependency.name} meets its development dependency "${requirement}": take the version off it.`,
  ];
}

/** A sibling that this entry does not upload must be in the registry already. */
async function leftOutFaults(cargoContext: CargoContext, dependant: CrateRelease): Promise<string[]> {
  const { workspace, uploads, byFolder, registryOf } = cargoContext;
  const faults: string[] = [];
  for (const dependency of dependant.crate.dependencies) {
    const { name, origin, requirement, registry } = dependency;
    const sibling = origin === 'path' ? siblingOf(workspace, dependency) : undefined;
    if (!sibling || !requirement || !isPublishable(sibling) || uploads.some(({ crate }) => crate === sibling)) continue;
    if (registry !== registryOf(dependant).name) continue;
    // One that inherits the version gets the new one all the same.
    const inherited = byFolder.get(sibling.directory)?.version;
    const needed = (inherited && raiseRequirement(requirement.value, inherited)) ?? requirement.value;
    const entries = await withRetries(() => publishedEntries(registryOf(dependant), name));
    if (entries.some(({ version }) => meetsRequirement(version, needed))) continue;
    faults.push(
      `${dependant.crate.name} needs ${name} "${needed}", which is neither in the registry nor in this release.`,
    );
  }
  return faults;
}
