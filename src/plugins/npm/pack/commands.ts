import { dirname, join, posix, resolve } from 'node:path';
import picomatch from 'picomatch';
import type { Command } from '../../../system/command.ts';
import { pathFrom } from '../../../system/paths.ts';
import { configuredDirectory, type NpmContext, type Upload } from '../context.ts';
import { section } from '../settings/translate.ts';
import { allPackages, type Workspace } from '../workspace/workspace.ts';

type PackCommand = Pick<Command, 'file' | 'args' | 'cwd'>;

/** The command that packs these uploads into an empty folder. Only npm and pnpm are given several. */
export async function packCommand(
  npmContext: NpmContext,
  uploads: readonly [Upload, ...Upload[]],
  folder: string,
): Promise<PackCommand> {
  const { client, root } = npmContext.workspace;
  const [first] = uploads;
  const own = { file: client.program, cwd: first.member.directory };
  const file = join(folder, 'package.tgz');
  if (client.id === 'npm' || isPackedApart(npmContext, first)) {
    const { args, cwd } = await npmSource(npmContext, uploads);
    return { file: 'npm', args: ['pack', ...args, '--pack-destination', folder], cwd };
  }
  switch (client.id) {
    case 'pnpm': {
      const args = ['pack', '--pack-destination', folder];
      if (uploads.length === 1) return { ...own, args };
      return { ...own, args: [...uploads.map(({ name }) => `--filter=${name}`), ...args], cwd: root };
    }
    case 'yarn-classic':
      return { ...own, args: ['pack', '--non-interactive', '--filename', file] };
    case 'yarn':
      return { ...own, args: ['pack', '--out', file] };
    case 'bun':
      return { ...own, args: ['pm', 'pack', '--destination', folder] };
  }
}

/** A built folder that the package manager does not know of. It is packed by npm's rules, between the source's scripts. */
export function isPackedApart({ workspace }: NpmContext, { member, folder }: Upload): boolean {
  const known = workspace.client.id === 'pnpm' ? configuredDirectory(member) : undefined;
  return folder !== member.directory && folder !== resolve(member.directory, known ?? '.');
}

/** Whether npm takes the folder for a workspace of the root. The root's ignore files then apply to it. */
function isNpmWorkspace(workspace: Workspace, directory: string): boolean {
  const root = allPackages(workspace).findLast((one) => one.directory === workspace.root)?.fields;
  if (!root || directory === workspace.root) return false;
  const listed = Array.isArray(root.workspaces) ? root.workspaces : section(root, 'workspaces').packages;
  const patterns = Array.isArray(listed) ? listed.map(String) : [];
  const matches = (pattern: string): boolean =>
    picomatch.isMatch(pathFrom(workspace.root, directory), posix.join(pattern, '.').replace(/\/$/, ''));
  return (
    patterns.some((one) => !one.startsWith('!') && matches(one)) &&
    !patterns.some((one) => one.startsWith('!') && matches(one.slice(1)))
  );
}

/** npm reads --workspace as a folder too, so a name that is also a folder of packages would pack those as well. */
export function canSelectByName({ workspace, options }: NpmContext, { name, member }: Upload): boolean {
  if (!options.workspaces || !isNpmWorkspace(workspace, member.directory)) return false;
  const folder = resolve(workspace.root, name);
  return !workspace.members.some(
    ({ directory }) => directory !== member.directory && (directory === folder || dirname(directory) === folder),
  );
}

/** No setting of npm's may widen the command to other packages. `./` makes npm leave workspaces aside. */
async function npmSource(
  npmContext: NpmContext,
  uploads: readonly [Upload, ...Upload[]],
): Promise<Omit<PackCommand, 'file'>> {
  const { root } = npmContext.workspace;
  const [first] = uploads;
  const config = await npmContext.tools.config();
  if (isPackedApart(npmContext, first)) return { args: ['./', '--ignore-scripts'], cwd: first.folder };
  if (canSelectByName(npmContext, first)) {
    const withoutRoot = config.get('include-workspace-root') ? ['--no-include-workspace-root'] : [];
    return { args: [...uploads.map(({ name }) => `--workspace=${name}`), ...withoutRoot], cwd: root };
  }
  const cwd = first.member.directory;
  const mayWiden = cwd !== root || config.get('workspaces') || String(config.get('workspace'));
  return { args: mayWiden ? ['./'] : [], cwd };
}
