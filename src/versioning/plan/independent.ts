import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { groupBy, isProduct } from '../package-kinds.ts';
import type { Target } from '../target.ts';
import { isPrerelease } from '../version.ts';
import { askedOf } from './declared.ts';
import { exactReasons } from './exact.ts';
import type { IndependentPackage, PlanSettings, Reason, VersionPlan, VersionRequest } from './input.ts';
import { type Bump, propagate } from './propagate.ts';
import { createSelector, type Selector } from './select.ts';
import { announceFirst, keepsRanges, lowerVersionWarnings, versionFields } from './targets.ts';

type Bumps = ReadonlyMap<IndependentPackage, Bump>;

/** Plans packages that have versions of their own: those that changed, and those that must follow them. */
export function planIndependent(
  packages: readonly IndependentPackage[],
  request: VersionRequest,
  settings: PlanSettings,
): VersionPlan {
  const { named } = settings;
  const selector = createSelector(packages, request.bump ?? 'auto', settings);
  const due = new Map(packages.flatMap((one) => pairOf(one, selector.reasonFor(one))));
  const reasons =
    request.exact === undefined
      ? new Map([...due].filter(([{ name }]) => named.length === 0 || named.includes(name)))
      : exactReasons(packages, request.exact, named);
  let bumps = propagate(packages, reasons, selector, settings);
  while (addSharers(bumps, reasons, due, selector)) bumps = propagate(packages, reasons, selector, settings);

  const released = packages.filter((one) => bumps.has(one));
  const left = [...due.keys()].filter((one) => !bumps.has(one)).map(({ name }) => name);
  const unasked = packages.filter((one) => one.isNew && isProduct(one) && !due.has(one) && !bumps.has(one));
  const firsts = released.filter(({ isNew, isPrivate }) => isNew && !isPrivate);
  return {
    targets: toTargets(released, bumps, selector, settings),
    explanation: [
      ...(released.length === 0 ? explainNothing(packages, settings) : []),
      ...announceFirst(firsts.map((one) => `${one.name}@${bumps.get(one)?.version}`)),
      ...(left.length > 0
        ? [`Changed too, but left out${named.length > 0 ? ' by --package' : ''}: ${listSome(left)}.`]
        : []),
      ...(unasked.length > 0 && named.length === 0
        ? [`Never released, and left alone until --package names them: ${listSome(unasked.map(({ name }) => name))}.`]
        : []),
    ],
    warnings: [
      ...released.flatMap((one) => lowerVersionWarnings(one, bumps.get(one)?.version ?? '')),
      ...prereleaseWarnings(packages, bumps),
    ],
  };
}

export function planGivenPackages(
  packages: readonly IndependentPackage[],
  versions: ReadonlyMap<string, string>,
  settings: PlanSettings,
): VersionPlan {
  const missing = [...versions.keys()].filter((name) => !packages.some((one) => one.name === name));
  if (missing.length > 0) {
    throw new Problem(`The workspace has no package ${listSome(missing)}.`, {
      advice: 'Check "workspaces" and "ignore" in the config.',
    });
  }
  const released = packages.filter(({ name }) => versions.has(name));
  const bumps = new Map(released.map((one) => [one, { version: versions.get(one.name) ?? '', why: 'as asked' }]));
  return {
    targets: toTargets(released, bumps, createSelector(packages, 'auto', settings), settings),
    explanation: [],
    warnings: [],
  };
}

function pairOf(one: IndependentPackage, reason: Reason | undefined): [IndependentPackage, Reason][] {
  return reason ? [[one, reason]] : [];
}

/** A change file goes out whole, so the other packages that it names are released too. Says whether it added any. */
function addSharers(
  bumps: Bumps,
  reasons: Map<IndependentPackage, Reason>,
  due: ReadonlyMap<IndependentPackage, Reason>,
  { declaredFor }: Selector,
): boolean {
  const files = new Set([...bumps.keys()].flatMap(declaredFor));
  const sharers = [...due].filter(([one]) => !reasons.has(one) && declaredFor(one).some((file) => files.has(file)));
  for (const [one, reason] of sharers) reasons.set(one, reason);
  return sharers.length > 0;
}

function toTargets(
  released: readonly IndependentPackage[],
  bumps: Bumps,
  { declaredFor }: Selector,
  { declared }: PlanSettings,
): Target[] {
  const versions = new Map(released.map((one) => [one.name, bumps.get(one)?.version ?? '']));
  // Packages of several ecosystems in one folder are one target.
  const firstInFolder = [...groupBy(released, ({ directory }) => directory).values()].map(([first]) => first);
  const kept = new Set(firstInFolder);
  return released
    .filter((one) => kept.has(one))
    .map((one) => {
      const { name, directory, nested, needs } = one;
      const { version = '', why } = bumps.get(one) ?? {};
      const updated = needs
        .filter((need) => need.kind !== 'development' && versions.has(need.name))
        .map((need) => `${need.name}@${versions.get(need.name)}`);
      const isUntagged = one.isPrivate && declared?.privatePackages?.tag === false;
      return {
        name,
        directory,
        nested,
        ...versionFields(isUntagged ? { ...one, style: undefined } : one, version),
        why,
        updatedDependencies: updated.length > 0 ? [...new Set(updated)] : undefined,
        keepsRanges: keepsRanges(one.current, version, declared?.updateInternalDependencies),
        changeFiles: declared && askedOf(declared, declaredFor(one), () => true).files,
      };
    });
}

function prereleaseWarnings(packages: readonly IndependentPackage[], bumps: Bumps): string[] {
  const versions = new Map(packages.map((one) => [one.name, bumps.get(one)?.version ?? one.current ?? '']));
  return [...bumps].flatMap(([{ name, needs, isPrivate }, { version }]) => {
    const unstable = needs
      .filter(
        ({ kind, range, name: sibling }) =>
          kind !== 'development' && range && isPrerelease(versions.get(sibling) ?? ''),
      )
      .map((need) => `${need.name} ${versions.get(need.name)}`);
    if (isPrivate || isPrerelease(version) || unstable.length === 0) return [];
    return `${name} ${version} is stable, and needs the prerelease ${listSome(unstable)}. A named bump, such as \`patch\`, makes both stable.`;
  });
}

function explainNothing(packages: readonly IndependentPackage[], { named, declared }: PlanSettings): string[] {
  if (declared) return [`No change file calls for a release${named.length > 0 ? ` of ${listSome(named)}` : ''}.`];
  if (packages.every(({ isNew }) => isNew)) {
    return ['No package has been released yet, and `auto` makes no first release here. Name a bump or a package.'];
  }
  if (named.length === 0) return ['No package has changed since its last tag.'];
  return [
    `Nothing has changed in ${listSome(named)} since the last tag.`,
    'To release a package anyway, give an exact version.',
  ];
}
