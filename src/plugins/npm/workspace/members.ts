import { existsSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { readTextFile } from '../../../edits/text-file.ts';
import { isRecord } from '../../../system/json.ts';
import { readLerna } from './lerna.ts';
import { type Package, readPackage } from './package.ts';

const NEVER_MEMBERS = ['**/node_modules/**', '**/bower_components/**'];

/** The folders of the workspace that has this root, in order; nothing where it is no workspace. */
export async function findMembers(root: string): Promise<string[] | undefined> {
  const patterns = await patternsOf(root);
  if (!patterns) return undefined;
  const { glob } = await import('tinyglobby');
  const manifestsOf = (wanted: string[]): string[] =>
    wanted.map((pattern) => posix.join(pattern.replace(/^!/, '').replaceAll('\\', '/'), 'package.json'));
  const files = await glob(manifestsOf(patterns.filter((pattern) => !pattern.startsWith('!'))), {
    cwd: root,
    ignore: [...NEVER_MEMBERS, ...manifestsOf(patterns.filter((pattern) => pattern.startsWith('!')))],
    expandDirectories: false,
  });
  return files.sort().map((file) => dirname(resolve(root, file)));
}

/** The root of the workspace that a package is in, which holds its lock file and settings; else its own folder. */
export async function findRoot(directory: string, ceiling: string): Promise<string> {
  for (let folder = directory; folder !== ceiling && folder !== dirname(folder); ) {
    folder = dirname(folder);
    if ((await findMembers(folder))?.includes(directory)) return folder;
  }
  return directory;
}

/** A pnpm workspace needs no package.json at its root. */
export function readRootPackage(root: string): Package | undefined {
  return existsSync(join(root, 'package.json')) ? readPackage(root) : undefined;
}

async function readPnpmWorkspace(root: string): Promise<Record<string, unknown>> {
  const file = readTextFile(join(root, 'pnpm-workspace.yaml'));
  const settings = file && (await import('../../../edits/yaml.ts')).parseYaml(file);
  return isRecord(settings) ? settings : {};
}

async function patternsOf(root: string): Promise<string[] | undefined> {
  const listed =
    (await readPnpmWorkspace(root)).packages ?? readRootPackage(root)?.fields.workspaces ?? readLerna(root)?.packages;
  const patterns = isRecord(listed) ? listed.packages : listed;
  return Array.isArray(patterns) && patterns.length > 0 ? patterns.map(String) : undefined;
}
