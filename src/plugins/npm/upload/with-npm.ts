import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import lt from 'semver/functions/lt.js';
import type { Command } from '../../../system/command.ts';
import { uploadTimeoutMs } from '../../../system/limits.ts';
import { Problem } from '../../../system/problem.ts';
import { removeFolder } from '../../../system/scratch-folder.ts';
import { withoutEscapes } from '../../../system/words.ts';
import type { WorkContext } from '../../kit/plugin.ts';
import { type Outcome, readNpmFault } from '../client/faults.ts';
import { prepareUploadFolder } from '../client/upload-folder.ts';
import type { NpmContext } from '../context.ts';
import { LATEST } from '../dist-tag.ts';
import { type Route, scopeOf } from '../route.ts';
import { section } from '../settings/translate.ts';
import { usesTrustedPublishing } from '../trusted-publishing.ts';
import type { PreparedUpload } from './prepared-upload.ts';

const RECEIPT = /^\+ (\S+)(?: \(staged(?: with id (\S+))?\))?\r?$/gm;
const FLAGS_BEAT_PUBLISH_CONFIG = '10.5.2';

/** Staging, provenance, trusted publishing and passkeys are left to npm itself. */
export async function needsNpm({ options, npmAsks, tools }: NpmContext, { setting }: Route): Promise<boolean> {
  const signs = (options.provenance ?? setting('provenance')) || setting('provenance-file');
  return Boolean(options.stage || npmAsks || signs) || usesTrustedPublishing(tools);
}

/** An older npm lets `publishConfig` beat its command line. */
export async function refuseIgnoredFlags(
  { tools }: NpmContext,
  manifest: Record<string, unknown>,
  flags: Record<string, unknown>,
): Promise<void> {
  const publishConfig = section(manifest, 'publishConfig');
  const key = Object.keys(flags).find(
    (one) => flags[one] !== undefined && (publishConfig[one] ?? flags[one]) !== flags[one],
  );
  const version = await tools.npmVersion();
  if (!key || !version || !lt(version, FLAGS_BEAT_PUBLISH_CONFIG)) return;
  throw new Problem(
    `npm ${version} would publish ${manifest.name} with the ${key} of its "publishConfig", not with ${flags[key]}.`,
    {
      advice: `Install npm ${FLAGS_BEAT_PUBLISH_CONFIG} or later.`,
    },
  );
}

export async function sendWithNpm(
  npmContext: NpmContext,
  context: WorkContext,
  prepared: PreparedUpload,
  gitHead: string | undefined,
): Promise<Outcome> {
  const { upload, tarball, distTag, access } = prepared;
  await refuseIgnoredFlags(npmContext, tarball.manifest, { tag: distTag, access });
  const cwd = join(npmContext.plan.folder, 'uploading', String(npmContext.uploads.indexOf(upload)));
  removeFolder(cwd);
  const command = await publishCommand(npmContext, prepared, cwd);
  // npm unpacks a tarball inside its cache, and takes gitHead from the nearest .git/HEAD above that.
  mkdirSync(join(cwd, 'cache/.git'), { recursive: true });
  writeFileSync(join(cwd, 'cache/.git/HEAD'), gitHead ?? '');
  const finished = await context.run(command, { terminal: npmContext.npmAsks ? 'prompts' : 'input' });
  const receipt = [...withoutEscapes(finished.stdout).matchAll(RECEIPT)].find(([, id]) => id === upload.id);
  if (receipt || (npmContext.npmAsks && logShowsUpload(join(cwd, 'logs'))))
    return { kind: 'accepted', stageId: receipt?.[2] };
  if (finished.exitCode !== 0) return readNpmFault(finished);
  return { kind: 'other', message: `npm exited with 0, but gave no receipt for ${upload.id}` };
}

/** While npm has the terminal, its receipt cannot be read. Its log has the registry's answer. */
function logShowsUpload(folder: string): boolean {
  const logs = existsSync(folder) ? readdirSync(folder) : [];
  return logs.some((name) => /^\d+ http fetch PUT 2\d\d /m.test(readFileSync(join(folder, name), 'utf8')));
}

async function publishCommand(npmContext: NpmContext, prepared: PreparedUpload, cwd: string): Promise<Command> {
  const { options, code, tools } = npmContext;
  const { upload, path, route, distTag, access } = prepared;
  const scope = scopeOf(upload.name);
  const isPlainLatest = distTag === LATEST && !options.distTag && route.setting('tag') === LATEST;
  const { workspace: _one, workspaces: _all, ...settings } = route.settings;
  return {
    file: 'npm',
    args: [
      ...(options.stage ? ['stage', 'publish'] : ['publish']),
      `./${relative(cwd, path)}`,
      // On the command line, the registry that was checked beats every variable and publishConfig.
      `--${scope ? `${scope}:` : ''}registry=${route.registry.url}`,
      // Without --tag, npm's own guard against moving latest backwards stays on.
      ...(isPlainLatest ? [] : ['--tag', distTag]),
      ...(access ? ['--access', access] : []),
      ...(options.provenance === undefined ? [] : [options.provenance ? '--provenance' : '--no-provenance']),
    ],
    cwd,
    env: {
      ...prepareUploadFolder(cwd, settings),
      npm_config_cache: join(cwd, 'cache'),
      npm_config_logs_dir: join(cwd, 'logs'),
      npm_config_logs_max: '10',
      npm_config_update_notifier: 'false',
      // npm would send a lost upload again without asking the registry first.
      npm_config_fetch_retries: '0',
      // With JSON output, or the silence that `npm run --silent` hands down, npm prints no receipt.
      npm_config_json: 'false',
      ...((await tools.config()).get('loglevel') === 'silent' && { npm_config_loglevel: 'error' }),
      ...(code && { npm_config_otp: code.value }),
    },
    timeoutMs: uploadTimeoutMs(),
  };
}
