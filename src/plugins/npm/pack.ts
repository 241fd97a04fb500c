import { join } from 'node:path';
import type { Finished } from '../../system/command.ts';
import { isRecord } from '../../system/json.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { pathWithLocalBins } from '../../system/shell.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { packInto, type Tarball } from './client/tarball.ts';
import type { NpmContext, Upload } from './context.ts';

/** Packs with the project's own package manager. One at a time: the packages' build scripts may share files. */
export function pack(npmContext: NpmContext, context: WorkContext, { name, member }: Upload): Promise<Tarball> {
  const folder = join(npmContext.plan.folder, 'packed', name);
  const args = npmContext.workspace.client.pack({ folder, file: join(folder, 'package.tgz') });
  const packed = npmContext.packing.then(async () => {
    const [tarball] = await packInto(folder, async () =>
      refuseFailure(npmContext, 'pack', await runClient(npmContext, context, member.directory, args)),
    );
    if (!tarball) throw new Problem(`packing ${name} left no tarball in ${folder}`);
    return tarball;
  });
  npmContext.packing = packed.catch(() => undefined);
  return packed;
}

/** The tarballs that one process can pack, by name. It may be none. */
export async function packTogether(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<Map<unknown, Tarball>> {
  const { client, root } = npmContext.workspace;
  const folder = join(npmContext.plan.folder, 'packed-together');
  const args =
    uploads.length > 1 &&
    client.packTogether?.(
      folder,
      uploads.map(({ name }) => name),
    );
  if (!args) return new Map();
  const tarballs = await packInto(folder, async () => {
    const finished = await runClient(npmContext, context, root, args);
    // Older versions pack only one package.
    if (!/Unknown option/.test(finished.stdout + finished.stderr)) refuseFailure(npmContext, 'pack', finished);
  });
  return new Map(tarballs.map((tarball) => [tarball.manifest.name, tarball]));
}

/** Runs those of the package's scripts that its package manager runs before or after an upload. */
export async function runScripts(
  npmContext: NpmContext,
  context: WorkContext,
  { member }: Upload,
  when: 'before' | 'after',
): Promise<void> {
  const { scripts } = member.fields;
  if (!isRecord(scripts) || (await npmContext.config()).get('ignore-scripts')) return;
  for (const name of npmContext.workspace.client.scripts[when].filter((one) => scripts[one])) {
    refuseFailure(npmContext, `run ${name}`, await runClient(npmContext, context, member.directory, ['run', name]));
  }
}

function runClient({ workspace }: NpmContext, context: WorkContext, cwd: string, args: string[]): Promise<Finished> {
  const { program } = workspace.client;
  const env = program === 'npm' ? undefined : pathWithLocalBins(workspace.root);
  return context.run({ file: program, args, cwd, env, timeoutMs: uploadTimeoutMs() });
}

function refuseFailure({ workspace: { client } }: NpmContext, task: string, { exitCode }: Finished): void {
  if (exitCode === 0) return;
  throw new Problem(`${client.program} ${task} exited with ${exitCode}`, {
    advice: `Fix what ${client.program} reported. It needs the project's dependencies installed.`,
  });
}
