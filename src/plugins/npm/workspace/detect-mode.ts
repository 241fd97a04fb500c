import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type DetectedMode, detectMode } from '../../../versioning/detect-mode.ts';
import { isProduct } from '../../../versioning/package-kinds.ts';
import { lastListedTags, versionTags } from '../../../versioning/version-tags.ts';
import type { Package, Project } from '../../kit/plugin.ts';
import { describePackages } from './describe.ts';
import { readLerna } from './lerna.ts';
import { findMembers } from './members.ts';
import { readWorkspace } from './workspace.ts';

/** Tools that give each package a version of its own, unless told otherwise. */
const INDEPENDENT_TOOLS = ['.changeset/config.json', 'release-please-config.json'];

/** How the workspace at the project's root is released; nothing where there is one package to release at most. */
export async function detectNpmWorkspace({ directory, repository }: Project): Promise<DetectedMode | undefined> {
  const folders = await findMembers(directory);
  if (!folders?.some((member) => member !== directory)) return undefined;
  const workspace = await readWorkspace(directory, undefined, folders);
  const packages = describePackages(workspace, directory, 'independent');
  const members = packages.filter((one) => one.directory !== '.');
  const root = packages.find((one) => one.directory === '.');
  // A library whose only workspaces are its examples and its site.
  if (root && !members.some(root.isPrivate ? ({ isPrivate }) => !isPrivate : isProduct)) return undefined;
  const tags = repository ? await lastListedTags(repository) : [];
  const tool = versionTags(tags)[0] ? undefined : INDEPENDENT_TOOLS.find((file) => existsSync(join(directory, file)));
  const declared =
    lernaMode(directory, packages) ?? (tool ? { mode: 'independent' as const, evidence: tool } : undefined);
  // With no tags to go by, a root that only lacks "private" must not count as a package.
  return detectMode(versionTags(tags)[0] ? packages : describePackages(workspace, directory), tags, declared);
}

function lernaMode(directory: string, packages: readonly Package[]): DetectedMode | undefined {
  const lerna = readLerna(directory);
  if (lerna?.version === 'independent') return { mode: 'independent', evidence: 'lerna.json' };
  // Where Lerna only runs tasks, the version in its file was left behind long ago.
  if (!lerna?.version || !packages.some(({ version }) => version === lerna.version)) return undefined;
  return { mode: lerna.forcesAll ? 'fixed' : 'shared', evidence: 'lerna.json' };
}
