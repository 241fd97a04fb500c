import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent } from '../../../system/atomic-file.ts';
import { once } from '../../../system/once.ts';
import { pathFrom } from '../../../system/paths.ts';
import { Problem, toProblem } from '../../../system/problem.ts';
import { isExample } from '../../../versioning/package-kinds.ts';
import { type Catalogs, catalogIn, catalogPath, NO_CATALOGS, readCatalogs } from './catalog-file.ts';
import { type Client, findClient } from './clients.ts';
import { readFetched } from './locks/fetched.ts';
import { findMembers, findRoot, readRootPackage } from './members.ts';
import { type Dependency, type Package, readPackage } from './package.ts';

const CONTENT_FIELDS = ['main', 'exports', 'bin', 'files', 'types', 'dependencies', 'publishConfig'];

type Place = { name: string; directory: string };

/** The packages that one `npm` entry releases. A lone package is a workspace of one. */
export interface Workspace {
  /** Where the lock file and the project's settings are. */
  root: string;
  client: Client;
  members: Package[];
  /** The root's own package.json, unless it is a member.  */
  rootPackage: Package | undefined;
  byName: ReadonlyMap<string, Package>;
  /** Read only where a catalog gives the range on a sibling. */
  catalogs: Catalogs;
  isFetched(member: Package, dependency: Dependency): boolean;
}

/** The package in a folder. Its lock file may lie further up, as far as `ceiling`. */
export async function readLonePackage(directory: string, ceiling: string): Promise<Workspace> {
  const member = readPackage(directory);
  const root = await findRoot(directory, ceiling);
  const { fields } = (root === directory ? member : readRootPackage(root)) ?? {};
  return {
    root,
    client: findClient(root, fields),
    members: [member],
    rootPackage: undefined,
    byName: new Map(),
    catalogs: NO_CATALOGS,
    isFetched: () => false,
  };
}

/** `isIgnored` is asked about packages that cannot be read, or that have another's name. `found` saves a search. */
export async function readWorkspace(
  root: string,
  isIgnored: (place: Place) => boolean = () => false,
  found?: readonly string[],
): Promise<Workspace> {
  const folders = found ?? (await findMembers(root));
  if (!folders?.length) {
    throw new Problem(`${root} has no workspace packages.`, {
      advice:
        'List them as "workspaces" in package.json or in pnpm-workspace.yaml, or take "workspaces" out of the config.',
    });
  }
  const isAside = (directory: string, name = ''): boolean =>
    isExample({ directory: pathFrom(root, directory) }) || isIgnored({ name, directory });
  const isMeant = ({ directory, name, isPrivate }: Package): boolean => !isPrivate && !isAside(directory, name);
  const members: Package[] = [];
  const byName = new Map<string, Package>();
  const problems: Problem[] = [];
  for (const folder of folders) {
    try {
      members.push(readPackage(folder));
    } catch (error) {
      if (!isAside(folder) && !saysPrivate(folder)) problems.push(toProblem(error));
    }
  }
  const rootPackage = readRootPackage(root);
  for (const member of members) {
    const namesake = byName.get(member.name ?? '');
    if (namesake && isMeant(namesake) && isMeant(member)) problems.push(namesakes(namesake, member));
    else if (member.name !== undefined && (!namesake || isMeant(member))) byName.set(member.name, member);
  }
  if (rootPackage?.name !== undefined && !byName.has(rootPackage.name)) byName.set(rootPackage.name, rootPackage);
  if (problems.length > 0) throw together(problems);
  const client = findClient(root, rootPackage?.fields);
  const hasSiblingInCatalog = [...members, rootPackage].some((member) =>
    member?.dependencies.some(({ key, spec }) => catalogIn(spec) !== undefined && byName.has(key)),
  );
  const fetched = once(() => readFetched(root, client));
  return {
    root,
    client,
    members,
    rootPackage: folders.includes(root) ? undefined : rootPackage,
    byName,
    catalogs: hasSiblingInCatalog ? await readCatalogs(catalogPath(root, client)) : NO_CATALOGS,
    isFetched: ({ directory }, dependency) => fetched()(pathFrom(root, directory), dependency),
  };
}

export function allPackages({ members, rootPackage }: Workspace): Package[] {
  return rootPackage ? [...members, rootPackage] : members;
}

/**
 * Many roots only lack "private". Where one version would take the root along, it must show something to publish; with
 * versions of their own, its tags and the registry tell.
 */
export function isPublicRoot({ rootPackage, byName, root }: Workspace, mode: string | undefined): boolean {
  if (!rootPackage?.name || rootPackage.isPrivate || byName.get(rootPackage.name) !== rootPackage) return false;
  const hasContent = CONTENT_FIELDS.some((field) => field in rootPackage.fields) || existsSync(join(root, 'index.js'));
  return mode === 'independent' || hasContent;
}

/** One failure that names every fault, and gives each piece of advice once. */
export function together(problems: readonly Problem[]): Problem {
  return new Problem(problems.map(({ message }) => message).join('\n'), {
    advice: [...new Set(problems.flatMap(({ advice }) => advice ?? []))].join(' ') || undefined,
  });
}

function namesakes(one: Package, other: Package): Problem {
  return new Problem(`Two packages are named ${one.name}: ${one.file} and ${other.file}.`, {
    advice: 'Rename one, mark it "private": true, or list its folder in "ignore".',
  });
}

function saysPrivate(folder: string): boolean {
  return /"private"\s*:\s*true/.test(readFileIfPresent(join(folder, 'package.json'))?.toString() ?? '');
}
