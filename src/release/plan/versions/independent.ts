import parse from 'semver/functions/parse.js';
import { fillTemplate } from '../../../config/template.ts';
import type { IndependentPackage, Target } from '../../../plugins/kit/plugin.ts';
import { suggestNearest } from '../../../system/nearest.ts';
import { Problem } from '../../../system/problem.ts';
import { count, listSome } from '../../../system/words.ts';
import { releaseBefore } from '../../../versioning/version-tags.ts';
import { addDependants, type Bump } from './dependants.ts';
import { describeSuggestion, since } from './explain.ts';
import type { Choice, VersionInput } from './input.ts';
import { type PackageState, readPackageStates } from './package-changes.ts';
import { readWorkspacePast } from './package-past.ts';
import { pickBump } from './picker.ts';
import { raiseVersion } from './raise.ts';
import type { VersionRequest } from './request.ts';

/** Chooses the packages of an independent workspace: those that changed, and those whose ranges they outgrow. */
export async function chooseForPackages(
  input: VersionInput,
  packages: readonly IndependentPackage[],
  wish: VersionRequest | undefined,
): Promise<Choice> {
  const named = new Set(input.request.packages);
  checkRequest(packages, named, wish);
  if (input.tag === false) input.warn('Without tags, the next release cannot tell which packages have changed.');
  const past = await readWorkspacePast(input, packages);
  const states = await readPackageStates(past);
  const isWanted = ({ name }: PackageState): boolean => named.size === 0 || named.has(name);
  const chosen = states.filter((one) => isWanted(one) && (one.commits > 0 || wish?.exact));
  if (chosen.length === 0) return { targets: [], explanation: explainNothing([...named]) };

  const targetsFor = (decided: VersionRequest): Target[] =>
    toTargets(states, bumpAll(states, chosen, decided, input.request.preid), input.tag !== false && past.style);
  if (!wish) input.note(targetsFor({ bump: 'auto' }).map(describeTarget).join('\n'));
  const targets = targetsFor(wish ?? { bump: await pickBump(input) });
  const released = new Set(targets.map(({ name }) => name));
  const left = states.filter(({ name, commits }) => commits > 0 && !released.has(name)).map(({ name }) => name);
  return {
    targets,
    explanation: left.length > 0 ? [`Changed too, but left out by --package: ${listSome(left)}.`] : [],
  };
}

function checkRequest(
  packages: readonly IndependentPackage[],
  named: ReadonlySet<string>,
  wish: VersionRequest | undefined,
): void {
  const names = packages.map(({ name }) => name);
  const unknown = [...named].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new Problem(`The workspace has no package "${unknown}". ${suggestNearest(unknown, names)}`, {
      advice: `Its packages are: ${listSome(names)}.`,
    });
  }
  if (wish?.exact && (named.size || names.length) !== 1) {
    throw new Problem(`An exact version, ${wish.exact}, needs exactly one package: each has a version of its own.`, {
      advice: 'Name one with `--package <name>`, or give a bump such as `auto`.',
    });
  }
  const invalid = packages.find(({ version }) => !parse(version));
  if (invalid) {
    throw new Problem(`${invalid.name} has the version "${invalid.version}", which is not SemVer.`, {
      advice: `Fix it in ${invalid.directory}.`,
    });
  }
}

function bumpAll(
  states: readonly PackageState[],
  chosen: readonly PackageState[],
  { exact, bump }: VersionRequest,
  preid: string | undefined,
): Map<string, Bump> {
  const levelOf = ({ suggestion }: PackageState): string => suggestion?.level ?? 'patch';
  const bumpOf = (one: PackageState): Bump => {
    if (exact !== undefined) return { version: exact, why: 'as asked' };
    const found = bump === 'auto' && one.suggestion ? describeSuggestion(one.suggestion) : count(one.commits, 'commit');
    const version = raiseVersion(one.version, bump === 'auto' ? levelOf(one) : bump, preid);
    return { version, why: `${found} ${since(one.releases[0]?.version.version)}` };
  };
  const bumps = new Map(chosen.map((one) => [one.name, bumpOf(one)]));
  addDependants(states, bumps, (one, needed) => {
    // What needs a prerelease is one too.
    const [first] = parse(needed)?.prerelease ?? [];
    if (first === undefined) return raiseVersion(one.version, levelOf(one), preid);
    if (preid !== undefined || typeof first === 'string')
      return raiseVersion(one.version, levelOf(one), preid ?? `${first}`);
    return raiseVersion(one.version, one.version.includes('-') ? 'prerelease' : `pre${levelOf(one)}`, undefined);
  });
  return bumps;
}

function toTargets(states: readonly PackageState[], bumps: ReadonlyMap<string, Bump>, style: string | false): Target[] {
  return states.flatMap(({ name, directory, nested, needs, releases, version: current }) => {
    const bump = bumps.get(name);
    if (!bump) return [];
    const previous = releaseBefore(releases, bump.version);
    const updated = Object.keys(needs).flatMap((needed) =>
      bumps.has(needed) ? `${needed}@${bumps.get(needed)?.version}` : [],
    );
    return {
      name,
      directory,
      nested,
      ...bump,
      previousVersion: current === bump.version ? previous?.version.version : current,
      tag: style === false ? undefined : fillTemplate(style, { name, version: bump.version }),
      previousTag: previous?.name,
      updatedDependencies: updated.length > 0 ? updated : undefined,
    };
  });
}

function describeTarget({ name, previousVersion, version, why }: Target): string {
  return `${name} ${previousVersion} to ${version}: ${why}`;
}

function explainNothing(named: readonly string[]): string[] {
  if (named.length === 0) return ['No package has changed since its last tag.'];
  return [
    `Nothing has changed in ${listSome(named)} since the last tag.`,
    'To release a package anyway, give an exact version.',
  ];
}
