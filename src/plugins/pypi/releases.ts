import { pathFrom } from '../../system/paths.ts';
import { dependencyLevels } from '../../versioning/dependency-levels.ts';
import { isExample, packageMatcher } from '../../versioning/package-kinds.ts';
import { insideProject, type PackageRelease, packageReleases, targetAt } from '../kit/package-place.ts';
import type { PlanContext } from '../kit/plugin.ts';
import type { PypiOptions } from './options.ts';
import { isVersionedElsewhere, memberSource } from './packages.ts';
import { normalName, toPep440 } from './pep440.ts';
import { type PythonProject, requirePythonProject } from './python-project.ts';
import { requirementsIn } from './requirements.ts';
import { type Member, requireUvWorkspace, type UvWorkspace } from './workspace.ts';

/** Its `version` is in PEP 440. */
export interface PythonRelease extends PackageRelease {
  python: PythonProject;
}

export interface PythonReleases {
  /** Only with `workspaces`. */
  workspace: UvWorkspace | undefined;
  /** All that get a version, each after those that it needs. */
  releases: PythonRelease[];
}

export function readReleases(options: PypiOptions, context: PlanContext): PythonReleases {
  const directory = insideProject(context.project, options.directory);
  if (!options.workspaces) {
    const target = targetAt(context, directory);
    return { workspace: undefined, releases: target ? [spelled(target, requirePythonProject(directory))] : [] };
  }
  const workspace = requireUvWorkspace(directory);
  const releaseOf = memberReleases(options, context, workspace);
  const releases = workspace.members.flatMap((member) => {
    const release = releaseOf(member);
    return release ? spelled(release, member) : [];
  });
  return { workspace, releases: inDependencyOrder(releases) };
}

export function labelOf({ python, version }: PythonRelease): string {
  return `${python.name ?? 'version'} ${version}`;
}

function spelled(release: PackageRelease, python: PythonProject): PythonRelease {
  return { ...release, python, version: toPep440(release.version) };
}

/** The planner knows the members whose files hold a version. The others go with the project's one version. */
function memberReleases(
  options: PypiOptions,
  context: PlanContext,
  workspace: UvWorkspace,
): (member: Member) => PackageRelease | undefined {
  const { project, release } = context;
  const planned = isVersionedElsewhere(options, project, workspace) ? undefined : packageReleases(context);
  const isIgnored = packageMatcher(options.ignore);
  return (member) => {
    const kind = memberSource(options, project, member)?.kind;
    const place = { name: member.name, directory: pathFrom(project.directory, member.directory) };
    if (kind === undefined || isIgnored(place)) return undefined;
    if (kind === 'files') return planned?.(member.directory);
    return member.whyPrivate || isExample(place) ? undefined : release.targets.find(({ name }) => name === undefined);
  };
}

/** An index takes packages in any order, so a cycle is no fault. The order only keeps each upload installable. */
function inDependencyOrder(releases: readonly PythonRelease[]): PythonRelease[] {
  const nameOf = ({ python }: PythonRelease): string => normalName(python.name ?? '');
  const needsOf = ({ python: { pyproject } }: PythonRelease): string[] =>
    (pyproject ? requirementsIn(pyproject) : []).flatMap(({ name, isDevelopment }) => (isDevelopment ? [] : name));
  const { levels } = dependencyLevels(new Map(releases.map((release) => [nameOf(release), needsOf(release)])));
  return levels.flat().flatMap((name) => releases.filter((release) => nameOf(release) === name));
}
