import { dirname, join, relative, resolve } from 'node:path';
import type { Command } from '../../system/command.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import type { Tarball } from './client/tarball.ts';
import { prepareUploadFolder } from './client/upload-folder.ts';
import type { NpmContext, Upload } from './context.ts';
import { LATEST } from './dist-tag.ts';

/** What one npm command uploads: folders that npm packs itself, or one tarball from another package manager. */
export interface Shipment {
  uploads: readonly Upload[];
  distTag: string;
  tarball?: Tarball;
}

type Source = Pick<Command, 'args' | 'cwd' | 'env'>;

export async function publishCommand(npmContext: NpmContext, shipment: Shipment): Promise<Command> {
  const { options, code } = npmContext;
  const { uploads, distTag, tarball } = shipment;
  const [first] = uploads;
  const { args, cwd, env } = await (first && tarball
    ? fromTarball(npmContext, first, tarball)
    : fromFolders(npmContext, uploads));
  return {
    file: 'npm',
    args: [
      ...(options.stage ? ['stage', 'publish'] : ['publish']),
      ...args,
      // Without --tag, npm's own guard against moving latest backwards stays on.
      ...(distTag === LATEST && !options.distTag ? [] : ['--tag', distTag]),
      ...(options.access ? ['--access', options.access] : []),
      ...(options.provenance === undefined ? [] : [options.provenance ? '--provenance' : '--no-provenance']),
    ],
    cwd,
    env: {
      ...env,
      // npm would send a lost upload again without asking the registry first.
      npm_config_fetch_retries: '0',
      // `npm run --silent` hands its level down, and a silent npm does not say why it failed.
      ...((await npmContext.config()).get('loglevel') === 'silent' && { npm_config_loglevel: 'error' }),
      ...(code && { npm_config_otp: code }),
    },
    timeoutMs: uploadTimeoutMs(),
  };
}

/** npm reads --workspace as a folder too, so a name that is also a folder of packages would publish those as well. */
export function namesOnlyItself({ workspace: { root, members } }: NpmContext): (upload: Upload) => boolean {
  const folders = new Set(members.map(({ directory }) => directory));
  const parents = new Set(members.map(({ directory }) => dirname(directory)));
  return ({ name, member }) => {
    const folder = resolve(root, name);
    return !parents.has(folder) && (folder === member.directory || !folders.has(folder));
  };
}

/** No setting of npm's may widen the command to other packages. `./` makes npm leave workspaces aside. */
async function fromFolders(npmContext: NpmContext, uploads: readonly Upload[]): Promise<Source> {
  const { options, workspace } = npmContext;
  const config = await npmContext.config();
  if (options.workspaces && uploads.every(namesOnlyItself(npmContext))) {
    const root = config.get('include-workspace-root') ? ['--no-include-workspace-root'] : [];
    return { args: [...uploads.map(({ name }) => `--workspace=${name}`), ...root], cwd: workspace.root };
  }
  const cwd = uploads[0]?.member.directory ?? workspace.root;
  const mayWiden = cwd !== workspace.root || config.get('workspaces') || String(config.get('workspace'));
  return { args: mayWiden ? ['./'] : [], cwd };
}

async function fromTarball({ plan }: NpmContext, { name, route }: Upload, { path }: Tarball): Promise<Source> {
  const { registry, settings } = await route();
  const cwd = join(plan.folder, 'packed', name);
  const scope = /^@[^/]+/.exec(name)?.[0];
  return {
    // On the command line, the registry that was checked beats every variable and publishConfig.
    args: [`./${relative(cwd, path)}`, `--${scope ? `${scope}:` : ''}registry=${registry.url}`],
    cwd,
    env: prepareUploadFolder(cwd, settings),
  };
}
