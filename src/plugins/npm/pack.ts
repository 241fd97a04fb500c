import { join } from 'node:path';
import type { Finished } from '../../system/command.ts';
import { isRecord } from '../../system/json.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { packInto, type Tarball } from '../../system/npm/tarball.ts';
import { Problem } from '../../system/problem.ts';
import { pathWithLocalBins } from '../../system/shell.ts';
import type { WorkContext } from '../plugin.ts';
import type { Scene, Upload } from './scene.ts';

/** Packs with the project's own package manager. One at a time: the packages' build scripts may share files. */
export function pack(scene: Scene, context: WorkContext, { name, member }: Upload): Promise<Tarball> {
  const folder = join(scene.plan.folder, 'packed', name);
  const args = scene.workspace.client.pack({ folder, file: join(folder, 'package.tgz') });
  const packed = scene.packing.then(async () => {
    const [tarball] = await packInto(folder, async () =>
      refuseFailure(scene, 'pack', await runClient(scene, context, member.directory, args)),
    );
    if (!tarball) throw new Problem(`packing ${name} left no tarball in ${folder}`);
    return tarball;
  });
  scene.packing = packed.catch(() => undefined);
  return packed;
}

/** The tarballs that one process can pack, by name. It may be none. */
export async function packTogether(
  scene: Scene,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<Map<unknown, Tarball>> {
  const { client, root } = scene.workspace;
  const folder = join(scene.plan.folder, 'packed-together');
  const args =
    uploads.length > 1 &&
    client.packTogether?.(
      folder,
      uploads.map(({ name }) => name),
    );
  if (!args) return new Map();
  const tarballs = await packInto(folder, async () => {
    const finished = await runClient(scene, context, root, args);
    // Older versions pack only one package.
    if (!/Unknown option/.test(finished.stdout + finished.stderr)) refuseFailure(scene, 'pack', finished);
  });
  return new Map(tarballs.map((tarball) => [tarball.manifest.name, tarball]));
}

/** Runs those of the package's scripts that its package manager runs before or after an upload. */
export async function runScripts(
  scene: Scene,
  context: WorkContext,
  { member }: Upload,
  when: 'before' | 'after',
): Promise<void> {
  const { scripts } = member.fields;
  if (!isRecord(scripts) || (await scene.config()).get('ignore-scripts')) return;
  for (const name of scene.workspace.client.scripts[when].filter((one) => scripts[one])) {
    refuseFailure(scene, `run ${name}`, await runClient(scene, context, member.directory, ['run', name]));
  }
}

function runClient({ workspace }: Scene, context: WorkContext, cwd: string, args: string[]): Promise<Finished> {
  const { program } = workspace.client;
  const env = program === 'npm' ? undefined : pathWithLocalBins(workspace.root);
  return context.run({ file: program, args, cwd, env, timeoutMs: uploadTimeoutMs() });
}

function refuseFailure({ workspace: { client } }: Scene, task: string, { exitCode }: Finished): void {
  if (exitCode === 0) return;
  throw new Problem(`${client.program} ${task} exited with ${exitCode}`, {
    advice: `Mend what ${client.program} reported. It needs the project's dependencies installed.`,
  });
}
