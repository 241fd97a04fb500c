import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Project, ProjectScript, ReleaseHistory } from '../../kit/plugin.ts';
import type { NpmOptions } from '../options.ts';
import { type Client, findClient } from '../workspace/clients.ts';
import { readRootPackage } from '../workspace/members.ts';
import { builds, findCommittedBuild, findUnbuiltFile } from './build.ts';
import { membersOf } from './members.ts';
import { callsScript, execLine, runLine, type Scripts, scriptsOf, withCalledScripts } from './script-lines.ts';

const NO_REAL_TEST = /no test specified|^\s*(echo\b[^&|;>]*(&&\s*exit 0)?|true|:|exit 0)?\s*$|--watch(All)?(?![=\w])/;
// What foundry does itself, and other tools that release.
const RELEASE_WORK =
  /\bgit (push|tag|commit)\b|\b(npm|pnpm|yarn|bun|changeset|lerna)( npm| -r)? (publish|version)\b|\bgh release create|\b(standard-version|commit-and-tag-version|semantic-release|release-it|bumpp|np|foundry)(\s|$)/;

const OTHER_BUILD_NAMES = ['compile', 'bundle'];
const BUILD_ALL: Record<Client['id'], string> = {
  npm: 'npm run build --workspaces --if-present',
  pnpm: 'pnpm --recursive run build',
  yarn: 'yarn workspaces foreach --all --topological-dev run build',
  'yarn-classic': 'npm run build --workspaces --if-present',
  bun: 'bun run --filter "*" build',
};

/** The scripts that `npm version` runs, the tests, and a build that packing needs, in the order in which they run. */
export async function findNpmScripts(
  options: NpmOptions,
  project: Project,
  history: ReleaseHistory,
): Promise<ProjectScript[]> {
  const directory = resolve(project.directory, options.directory);
  const root = directory === project.directory ? readRootPackage(directory) : undefined;
  if (!root) return [];
  const scripts = scriptsOf(root);
  const client = findClient(directory, root.fields);
  const found: ProjectScript[] = [];
  const add = (name: string, key: ProjectScript['key'], evidence: string, line = runLine(client, name)): void => {
    const text = withCalledScripts(scripts[name] ?? '', scripts);
    const isRunBy = (config: string): boolean => {
      const all = withCalledScripts(config, scripts);
      return (
        all.includes(line) || callsScript(all, name) || (Boolean(scripts[name]) && all.includes(scripts[name] ?? ''))
      );
    };
    found.push({ name, key, line, text, evidence, isRunBy });
  };
  const addHook = (name: string, key: ProjectScript['key']): void => {
    const line = hookLine(client, scripts, name);
    if (line) add(name, key, `the ${name} script in package.json`, line);
  };

  addHook('preversion', 'verify');
  if (!NO_REAL_TEST.test(scripts.test ?? '') && !found.some(({ text }) => callsScript(text, 'test')))
    add('test', 'verify', 'the test script in package.json');
  addHook('version', 'updateFiles');
  const members = await membersOf(project, options.workspaces !== undefined);
  // Where Lerna is configured, or the root is published itself, packing runs these.
  const isRootPacked =
    members.some((member) => member.directory === directory && !member.isPrivate) ||
    existsSync(join(directory, 'lerna.json'));
  const rootHooks =
    options.publish && options.workspaces
      ? ['prepublishOnly', 'prepack'].filter((name) => scripts[name] && !/\bexit 1\b/.test(scripts[name]))
      : [];
  for (const name of isRootPacked ? [] : rootHooks)
    add(name, 'updateFiles', `the ${name} script of the workspace's root`);
  const canBuild = scripts.build !== undefined || members.some((member) => scriptsOf(member).build);
  const build = canBuild ? 'build' : OTHER_BUILD_NAMES.find((name) => scripts[name] !== undefined);
  const isBuilt = found.some(({ key, text }) => key === 'updateFiles' && builds(text));
  const rootPackBuilds = rootHooks.some((name) => builds(withCalledScripts(scripts[name] ?? '', scripts)));
  if (build && !isBuilt) {
    const isPacked = options.publish && !rootPackBuilds;
    const reason = findCommittedBuild(history) ?? (isPacked ? await findUnbuiltFile(project, members) : undefined);
    if (reason) add(build, 'updateFiles', reason, scripts[build] ? undefined : BUILD_ALL[client.id]);
  }
  const after = withCalledScripts(ownWork(scripts, 'postversion'), scripts);
  addHook('postversion', builds(after) && !/deploy|publish|upload|push/i.test(after) ? 'commit' : 'publish');
  return found;
}

function hookLine(client: Client, scripts: Scripts, name: string): string | undefined {
  const work = ownWork(scripts, name);
  if (work === '') return undefined;
  // `npm run version` would run `preversion` and `postversion` around it.
  const hasHooks = client.id !== 'yarn' && (scripts[`pre${name}`] ?? scripts[`post${name}`]) !== undefined;
  return work === scripts[name]?.trim() && !hasHooks ? runLine(client, name) : execLine(client, work);
}

/** A script without its commands that push, publish or release. */
function ownWork(scripts: Scripts, name: string): string {
  const text = scripts[name]?.trim() ?? '';
  const isReleaseWork = (command: string): boolean => RELEASE_WORK.test(withCalledScripts(command, scripts));
  if (!isReleaseWork(text)) return text;
  // Only a plain chain of commands can be taken apart.
  const commands = /[|()`]|\b(if|for|while)\b/.test(text) ? [] : text.split(/\s*(?:&&|;)\s*/);
  const isBalanced = (command: string): boolean => !/["']/.test(command.replace(/"[^"]*"|'[^']*'/g, ''));
  return commands.every(isBalanced)
    ? commands.filter((command) => command && !isReleaseWork(command)).join(' && ')
    : '';
}
