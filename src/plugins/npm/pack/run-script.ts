import { delimiter, join } from 'node:path';
import type { Command } from '../../../system/command.ts';
import { findExecutable } from '../../../system/find-executable.ts';
import { uploadTimeoutMs } from '../../../system/limits.ts';
import { Problem } from '../../../system/problem.ts';
import { pathWithLocalBins, shellCommand } from '../../../system/shell.ts';
import type { WorkContext } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';
import { type Route, userAgent } from '../route.ts';
import { toolVariables } from '../settings/ask-tool.ts';
import { section, text } from '../settings/translate.ts';
import type { Package } from '../workspace/package.ts';
import { scriptsOf } from './lifecycle.ts';

/** A package whose scripts run. */
export interface ScriptOwner {
  member: Package;
  version: string | undefined;
  route: Route;
  /** Variables that a script may read besides the usual ones. */
  env?: Record<string, string>;
}

/** Runs those of these scripts that the package has, each alone, as a package manager does while it publishes. */
export async function runScripts(
  npmContext: NpmContext,
  context: WorkContext,
  owner: ScriptOwner,
  names: readonly string[],
): Promise<void> {
  const { member, route } = owner;
  const { id, program } = npmContext.workspace.client;
  if (id !== 'yarn' && route.setting('ignore-scripts')) return;
  for (const name of scriptsOf(member, names)) {
    const line = String(section(member.fields, 'scripts')[name]);
    // `run publish` would run prepublish and postpublish too, except in Yarn 2. npm's start costs more than most scripts.
    const runsAlone = id === 'yarn' || scriptsOf(member, [`pre${name}`, `post${name}`]).length === 0;
    const inShell = id === 'npm' || !runsAlone;
    const command = inShell ? await shellScript(npmContext, owner, name, line) : toolScript(npmContext, owner, name);
    const label = `the ${name} script of ${member.name ?? 'the root'}`;
    if (inShell) context.note(`Running ${label}.`);
    const { exitCode } = await context.run(
      { ...command, timeoutMs: uploadTimeoutMs() },
      inShell ? { shownAs: line } : {},
    );
    if (exitCode === 0) continue;
    throw new Problem(`${label} exited with ${exitCode}`, {
      advice:
        exitCode === 127 ? `A command was not found. Run \`${program} install\`.` : 'Fix what the script reported.',
    });
  }
}

function toolScript({ workspace: { client, root } }: NpmContext, { member, env }: ScriptOwner, name: string): Command {
  return {
    file: client.program,
    args: ['run', name],
    cwd: member.directory,
    // `pnpm run` may install first, which `pnpm publish` does not.
    env: { ...toolVariables(client.program, root), pnpm_config_verify_deps_before_run: 'false', ...env },
  };
}

async function shellScript(npmContext: NpmContext, owner: ScriptOwner, name: string, line: string): Promise<Command> {
  const { member, route, version } = owner;
  const { client, root } = npmContext.workspace;
  const [config, packageManager] = await Promise.all([npmContext.tools.config(), npmContext.tools.packageManager()]);
  const { config: own, engines, bin } = member.fields;
  const command = shellCommand(line, member.directory);
  const env = {
    ...config.scriptVariables,
    ...toolVariables(client.program, root),
    ...asVariables('npm_package', { name: member.name, version, config: own, engines, bin, json: member.file }),
    ...((client.id !== 'npm' || !config.npmFolder) && { npm_execpath: findExecutable(client.program, root) }),
    npm_command: 'publish',
    npm_lifecycle_event: name,
    npm_lifecycle_script: line,
    npm_config_user_agent: userAgent(client.program, packageManager.version),
    ...owner.env,
    ...scriptPath(member.directory, config.npmFolder),
  };
  const shell = text(route.setting('script-shell'));
  if (!shell || /(^|[\\/])cmd(\.exe)?$/i.test(shell)) return { ...command, env };
  return { file: shell, args: ['-c', line], cwd: member.directory, env };
}

/** npm lends its own node-gyp to scripts. */
function scriptPath(directory: string, npmFolder: string | undefined): Record<string, string> {
  const paths = pathWithLocalBins(directory);
  if (!npmFolder) return paths;
  const nodeGyp = join(npmFolder, 'node_modules/@npmcli/run-script/lib/node-gyp-bin');
  return {
    ...Object.fromEntries(Object.entries(paths).map(([key, path]) => [key, path + delimiter + nodeGyp])),
    npm_config_node_gyp: join(npmFolder, 'node_modules/node-gyp/bin/node-gyp.js'),
  };
}

function asVariables(prefix: string, value: unknown): Record<string, string> {
  if (value === undefined) return {};
  if (typeof value !== 'object' || value === null)
    return { [prefix]: value === null || value === false ? '' : String(value) };
  return Object.assign({}, ...Object.entries(value).map(([key, inner]) => asVariables(`${prefix}_${key}`, inner)));
}
