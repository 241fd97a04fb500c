import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describeCommand } from '../../../system/command.ts';
import { uploadTimeoutMs } from '../../../system/limits.ts';
import { pathFrom } from '../../../system/paths.ts';
import { Problem } from '../../../system/problem.ts';
import type { WorkContext } from '../../kit/plugin.ts';
import type { NpmContext, Upload } from '../context.ts';
import { toolVariables } from '../settings/ask-tool.ts';
import { readPackage } from '../workspace/package.ts';
import { isPackedApart, packCommand } from './commands.ts';
import type { Group } from './groups.ts';
import { LIFECYCLES, scriptsOf } from './lifecycle.ts';

/** Writes a group's tarballs into `folder`. `env` is for the scripts that the package manager runs. */
export async function writeTarballs(
  npmContext: NpmContext,
  context: WorkContext,
  group: Group,
  { folder, env }: { folder: string; env: Record<string, string> | undefined },
): Promise<void> {
  const [first] = group;
  if (isPackedApart(npmContext, first)) {
    refuseUnbuilt(npmContext, first);
    const { bundleDependencies, bundledDependencies } = readPackage(first.folder).fields;
    // Only npm itself can collect bundled dependencies.
    if (!String(bundleDependencies || bundledDependencies || '')) {
      return (await import('./folder.ts')).packFolder(first.folder, join(folder, 'package.tgz'));
    }
  }
  const command = await packCommand(npmContext, group, folder);
  // Where no script runs, npm only names the tarballs and lists their files.
  const scripts = [...LIFECYCLES.npm.whilePacking, 'postpack'];
  const quiet = command.file === 'npm' && group.every(({ member }) => scriptsOf(member, scripts).length === 0);
  const listsFiles = quiet && (await npmContext.tools.config()).get('loglevel') === 'notice';
  const variables = {
    ...toolVariables(command.file, npmContext.workspace.root),
    ...env,
    ...(listsFiles && { npm_config_loglevel: 'warn' }),
  };
  const shortArgs = command.args.map((arg) => (arg.startsWith(folder) ? pathFrom(command.cwd ?? '.', arg) : arg));
  const { exitCode } = await context.run(
    { ...command, env: variables, timeoutMs: uploadTimeoutMs() },
    { quiet, shownAs: describeCommand({ file: command.file, args: shortArgs }) },
  );
  if (exitCode === 0) return;
  throw new Problem(`${command.file} pack exited with ${exitCode}`, {
    advice: `Fix what ${command.file} reported. It needs the project's dependencies installed.`,
  });
}

function refuseUnbuilt({ plan }: NpmContext, { folder }: Upload): void {
  if (existsSync(join(folder, 'package.json'))) return;
  throw new Problem(
    `${pathFrom(plan.project.directory, folder)} is the folder to publish, but it has no package.json`,
    {
      advice: 'Build it in a `prepack` script, or in a step after the version is set.',
    },
  );
}
