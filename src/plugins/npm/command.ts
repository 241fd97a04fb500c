import { basename, dirname } from 'node:path';
import type { Command } from '../../system/command.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import type { Tarball } from '../../system/npm/tarball.ts';
import { prepareUploadFolder } from '../../system/npm/upload-folder.ts';
import type { WorkContext } from '../plugin.ts';
import { LATEST } from './dist-tag.ts';
import type { Scene, Upload } from './scene.ts';

/** What one npm command uploads: folders that npm packs itself, or one tarball from another package manager. */
export interface Shipment {
  uploads: readonly Upload[];
  distTag: string;
  tarball?: Tarball;
}

type Source = Pick<Command, 'args' | 'cwd' | 'env'>;

export async function publishCommand(scene: Scene, context: WorkContext, shipment: Shipment): Promise<Command> {
  const { options, code } = scene;
  const { args, cwd, env } = await sourceOf(scene, shipment);
  return {
    file: 'npm',
    args: [
      ...(options.stage ? ['stage', 'publish'] : ['publish']),
      ...args,
      // Without --tag, npm's own guard against moving latest backwards stays on.
      ...(shipment.distTag === LATEST && !options.distTag ? [] : ['--tag', shipment.distTag]),
      ...(options.access ? ['--access', options.access] : []),
      ...(options.provenance === undefined ? [] : [options.provenance ? '--provenance' : '--no-provenance']),
    ],
    cwd,
    env: {
      ...(await context.variables()),
      ...env,
      // npm would send a lost upload again without asking the registry first.
      npm_config_fetch_retries: '0',
      // `npm run --silent` hands its level down, and a silent npm does not say why it failed.
      ...((await scene.config()).get('loglevel') === 'silent' && { npm_config_loglevel: 'error' }),
      ...(code && { npm_config_otp: code }),
    },
    timeoutMs: uploadTimeoutMs(),
  };
}

async function sourceOf({ options, workspace }: Scene, { uploads, tarball }: Shipment): Promise<Source> {
  const [first] = uploads;
  if (!first || !tarball) {
    return options.workspaces
      ? { args: uploads.map(({ name }) => `--workspace=${name}`), cwd: workspace.root }
      : { args: [], cwd: first?.member.directory ?? workspace.root };
  }
  const { registry, settings } = await first.route();
  const cwd = dirname(tarball.path);
  const scope = /^@[^/]+/.exec(first.name)?.[0];
  return {
    // On the command line, the registry that was checked beats every variable and publishConfig.
    args: [`./${basename(tarball.path)}`, `--${scope ? `${scope}:` : ''}registry=${registry.url}`],
    cwd,
    env: prepareUploadFolder(cwd, settings),
  };
}
