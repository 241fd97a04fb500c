import { once } from '../../../system/once.ts';
import { pathFrom } from '../../../system/paths.ts';
import { Problem, toProblem } from '../../../system/problem.ts';
import { type Client, findClient } from './clients.ts';
import { readFetched } from './locks/fetched.ts';
import { findMembers, findRoot, readRootPackage } from './members.ts';
import { type Dependency, type Package, readPackage } from './package.ts';

/** The packages that one `npm` entry releases. A lone package is a workspace of one. */
export interface Workspace {
  /** Where the lock file and the project's settings are. */
  root: string;
  client: Client;
  members: Package[];
  /** The root's own package.json, unless it is a member. It gets edits, and is never published. */
  rootPackage: Package | undefined;
  byName: ReadonlyMap<string, Package>;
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
    isFetched: () => false,
  };
}

export async function readWorkspace(root: string): Promise<Workspace> {
  const folders = await findMembers(root);
  if (!folders?.length) {
    throw new Problem(`${root} has no workspace packages.`, {
      advice:
        'List them as "workspaces" in package.json or in pnpm-workspace.yaml, or take "workspaces" out of the config.',
    });
  }
  const members: Package[] = [];
  const byName = new Map<string, Package>();
  const problems: Problem[] = [];
  for (const folder of folders) {
    try {
      const member = readPackage(folder);
      refuseNamesake(member, byName);
      members.push(member);
      if (member.name !== undefined) byName.set(member.name, member);
    } catch (error) {
      problems.push(toProblem(error));
    }
  }
  if (problems.length > 0) throw together(problems);
  const rootPackage = readRootPackage(root);
  const client = findClient(root, rootPackage?.fields);
  const fetched = once(() => readFetched(root, client));
  return {
    root,
    client,
    members,
    rootPackage: folders.includes(root) ? undefined : rootPackage,
    byName,
    isFetched: ({ directory }, dependency) => fetched()(pathFrom(root, directory), dependency),
  };
}

export function allPackages({ members, rootPackage }: Workspace): Package[] {
  return rootPackage ? [...members, rootPackage] : members;
}

/** Those whose versions count as the current one. Private packages often rest at 0.0.0 beside published ones. */
export function leadingPackages(workspace: Workspace): Package[] {
  const published = workspace.members.filter(({ isPrivate }) => !isPrivate);
  return published.length > 0 ? published : allPackages(workspace);
}

/** One failure that names every fault, and gives each piece of advice once. */
export function together(problems: readonly Problem[]): Problem {
  return new Problem(problems.map(({ message }) => message).join('\n'), {
    advice: [...new Set(problems.flatMap(({ advice }) => advice ?? []))].join(' ') || undefined,
  });
}

function refuseNamesake({ name, file }: Package, byName: ReadonlyMap<string, Package>): void {
  const namesake = name === undefined ? undefined : byName.get(name);
  if (!namesake) return;
  throw new Problem(`Two packages are named ${name}: ${namesake.file} and ${file}.`, {
    advice: 'Rename one, or leave it out of the workspace.',
  });
}
