import valid from 'semver/functions/valid.js';
import { missingProgram } from '../../../system/command.ts';
import { findExecutable } from '../../../system/find-executable.ts';
import { Problem } from '../../../system/problem.ts';
import type { Finding } from '../../kit/plugin.ts';
import { requireVersion } from '../../kit/tool-version.ts';
import type { NpmContext, Upload } from '../context.ts';

import { needsNpm } from '../upload/with-npm.ts';
import type { Client } from '../workspace/clients.ts';

const LOWEST_VERSIONS: Record<Client['id'], string> = {
  npm: '9.0.0',
  pnpm: '8.0.0',
  'yarn-classic': '1.22.0',
  yarn: '2.0.0',
  bun: '1.1.27',
};
const NPM_WITH_STAGING = '11.15.0';
const NPM_WITH_PROVENANCE = '9.5.0';

export async function ableTools(npmContext: NpmContext): Promise<Finding> {
  const { options, workspace, uploads, tools } = npmContext;
  const { id, program } = workspace.client;
  if (!findExecutable(program, workspace.root)) throw missingProgram(program);
  const { version } = await tools.packageManager();
  refuseOlder(program, version, LOWEST_VERSIONS[id]);
  await refuseDryRunSetting(uploads);
  const routes = await Promise.all(uploads.map(({ route }) => route()));
  const byNpm = await Promise.all(routes.map((route) => needsNpm(npmContext, route)));
  if (byNpm.includes(true)) {
    if (!findExecutable('npm', workspace.root)) throw missingProgram('npm');
    const npmVersion = await tools.npmVersion();
    refuseOlder('npm', npmVersion, LOWEST_VERSIONS.npm);
    if (options.stage) refuseOlder('npm', npmVersion, NPM_WITH_STAGING, 'staging');
    if (routes.some(({ setting }) => options.provenance ?? setting('provenance'))) {
      refuseOlder('npm', npmVersion, NPM_WITH_PROVENANCE, 'provenance');
    }
  }
  return version && `${program} ${version}`;
}

/** `npm run release --dry-run` sets it, and whoever typed that wants nothing uploaded. */
export async function refuseDryRunSetting(uploads: readonly Upload[]): Promise<void> {
  const routes = await Promise.all(uploads.map(({ route }) => route()));
  if (!routes.some(({ setting }) => setting('dry-run'))) return;
  throw new Problem("npm's own dry-run setting is on, so npm would upload nothing.", {
    advice: 'Turn it off. For a dry run of the release, give --dry-run to foundry: `npm run <script> -- --dry-run`.',
  });
}

/** A tool that does not say its version is not refused. */
function refuseOlder(name: string, version: string | undefined, lowest: string, purpose?: string): void {
  if (version && valid(version)) requireVersion({ name, version }, lowest, purpose);
}
