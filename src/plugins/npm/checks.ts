import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { missingProgram } from '../../system/command.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { Problem } from '../../system/problem.ts';
import type { Check, Finding } from '../kit/plugin.ts';
import type { NpmContext } from './context.ts';
import { freeVersions, loggedIn, publishedSiblings, refuseDryRunSetting } from './registry-checks.ts';
import { manifestChecks } from './workspace/manifest-checks.ts';

export function npmChecks(npmContext: NpmContext): Check[] {
  const { options, levels } = npmContext;
  const forUploads: Check[] = [
    { title: 'npm can publish from here', phase: 'publish', run: () => ableTools(npmContext) },
    { title: 'logged in to the registry', phase: 'publish', run: () => loggedIn(npmContext) },
    {
      title: 'the version is free on the registry',
      phase: 'publish',
      scope: 'unreleased',
      run: () => freeVersions(npmContext),
    },
  ];
  if (options.workspaces === 'independent') {
    forUploads.push({
      title: 'the siblings that stay behind are published',
      phase: 'publish',
      run: () => publishedSiblings(npmContext),
    });
  }
  return [...manifestChecks(npmContext.released, options.access), ...(levels.length > 0 ? forUploads : [])];
}

async function ableTools(npmContext: NpmContext): Promise<Finding> {
  const { options, workspace, levels } = npmContext;
  const { program } = workspace.client;
  for (const name of new Set([program, 'npm'])) if (!findExecutable(name, workspace.root)) throw missingProgram(name);
  await refuseDryRunSetting(levels.flat());
  const { npmFolder } = await npmContext.config();
  if (options.stage && npmFolder && !existsSync(join(npmFolder, 'lib/commands/stage'))) {
    throw new Problem(`The npm in ${npmFolder} has no \`npm stage\`.`, { advice: 'Run `npm install --global npm`.' });
  }
  const routes = await Promise.all(levels.flat().map(({ route }) => route()));
  const { env } = process;
  const canSign = (env.GITHUB_ACTIONS && env.ACTIONS_ID_TOKEN_REQUEST_URL) || (env.GITLAB_CI && env.SIGSTORE_ID_TOKEN);
  if (!canSign && routes.some(({ setting }) => options.provenance ?? setting('provenance'))) {
    throw new Problem('Provenance is asked for, and npm cannot sign it here.', {
      advice:
        'Release from GitHub Actions with `id-token: write`, or from GitLab CI with a SIGSTORE_ID_TOKEN; or set "provenance" to false.',
    });
  }
  return program === 'npm' ? undefined : `${program} packs`;
}
