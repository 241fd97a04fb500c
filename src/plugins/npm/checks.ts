import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { missingProgram } from '../../system/command.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { Problem } from '../../system/problem.ts';
import type { Check, Finding } from '../plugin.ts';
import { notBelowCurrent, publishableManifests, siblingsInOrder } from './manifest-checks.ts';
import { freeVersions, loggedIn, publishedSiblings, refuseDryRunSetting } from './registry-checks.ts';
import type { Scene } from './scene.ts';

export function npmChecks(scene: Scene): Check[] {
  const { options, levels } = scene;
  const checks: (Check | false | undefined)[] = [
    options.publish && {
      title: 'package.json can be published',
      phase: 'publish',
      run: async () => publishableManifests(scene),
    },
    { title: 'the version is not below the current one', run: async () => notBelowCurrent(scene) },
    options.workspaces && { title: 'the packages find their siblings', run: async () => siblingsInOrder(scene) },
  ];
  const forUploads: Check[] = [
    { title: 'npm can publish from here', phase: 'publish', run: () => ableTools(scene) },
    { title: 'logged in to the registry', phase: 'publish', run: () => loggedIn(scene) },
    {
      title: 'the version is free on the registry',
      phase: 'publish',
      scope: 'unreleased',
      run: () => freeVersions(scene),
    },
  ];
  if (options.workspaces === 'independent') {
    forUploads.push({
      title: 'the siblings that stay behind are published',
      phase: 'publish',
      run: () => publishedSiblings(scene),
    });
  }
  return [...checks.flatMap((check) => check || []), ...(levels.length > 0 ? forUploads : [])];
}

async function ableTools(scene: Scene): Promise<Finding> {
  const { options, workspace, levels } = scene;
  const { program } = workspace.client;
  for (const name of new Set([program, 'npm'])) if (!findExecutable(name, workspace.root)) throw missingProgram(name);
  await refuseDryRunSetting(levels.flat());
  const { npmFolder } = await scene.config();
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
