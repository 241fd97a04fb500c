import { resolve } from 'node:path';
import { once } from '../../system/once.ts';
import { keepSecret } from '../../system/secrets.ts';
import { listTags, type Tag } from '../../versioning/version-tags.ts';
import type { PlanContext } from '../kit/plugin.ts';
import type { NpmOptions } from './options.ts';
import { type Route, routeFor } from './route.ts';
import { section, text } from './settings/translate.ts';
import { findTools, type Tools } from './tools.ts';
import type { Package } from './workspace/package.ts';
import { findReleasedPackages, type PublishedPackage, type ReleasedPackages } from './workspace/released.ts';
import type { Workspace } from './workspace/workspace.ts';

/** One version of one package that goes to a registry. */
export interface Upload {
  name: string;
  version: string;
  /** `<name>@<version>`. */
  id: string;
  member: Package;
  /** The absolute folder whose files are published: the package's own, or a built one. */
  folder: string;
  /** It goes out after the uploads of all lower levels. */
  level: number;
  route(): Promise<Route>;
}

/** All that the npm checks and steps work with. */
export interface NpmContext {
  options: NpmOptions;
  plan: PlanContext;
  workspace: Workspace;
  released: ReleasedPackages;
  levels: Upload[][];
  /** All levels in one list. */
  uploads: Upload[];
  tools: Tools;
  localTags(): Promise<Tag[]>;
  /** The one-time code in hand. It lives only in memory. */
  code: { value: string; hasWorked: boolean } | undefined;
  /** npm uploads and gets the terminal, to ask for a code or a passkey. */
  npmAsks: boolean;
}

export async function createNpmContext(options: NpmOptions, plan: PlanContext): Promise<NpmContext> {
  const released = await findReleasedPackages(options, plan);
  const { workspace } = released;
  const { repository } = plan.project;
  const tools = findTools(workspace);
  const levels = publishedLevels(options, released).map((packages, level) =>
    packages.map(({ name, version, member }): Upload => {
      // npm leaves build metadata out of what it publishes.
      const published = version.replace(/\+.*/, '');
      const folder = resolve(member.directory, options.publishDirectory ?? configuredDirectory(member) ?? '.');
      const route = once(() => routeFor(name, member.fields, tools));
      return { name, version: published, id: `${name}@${published}`, member, folder, level, route };
    }),
  );
  keepSecret(plan.otp);
  return {
    options,
    plan,
    workspace,
    released,
    levels,
    uploads: levels.flat(),
    tools,
    localTags: once(async () => (repository ? listTags(repository, undefined) : [])),
    code: plan.otp ? { value: plan.otp, hasWorked: false } : undefined,
    npmAsks: false,
  };
}

export function configuredDirectory({ fields }: Package): string | undefined {
  return text(section(fields, 'publishConfig').directory);
}

/** A project that publishes a built folder often marks its source private, so that nobody publishes that by mistake. */
function publishedLevels(options: NpmOptions, { levels, workspace, bumpOf }: ReleasedPackages): PublishedPackage[][] {
  const [member] = workspace.members;
  if (!options.publish || !options.publishDirectory || options.workspaces || !member?.isPrivate) return levels;
  const version = bumpOf(member)?.version;
  return member.name && version ? [[{ name: member.name, version, member }]] : levels;
}
