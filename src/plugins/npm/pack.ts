import { join } from 'node:path';
import { describeCommand } from '../../system/command.ts';
import { isRecord } from '../../system/json.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { packInto, type Tarball } from '../../system/npm/tarball.ts';
import { Problem } from '../../system/problem.ts';
import { pathWithLocalBins } from '../../system/shell.ts';
import { dependenciesOf } from '../../workspace/package.ts';
import type { WorkContext } from '../plugin.ts';
import { unresolved } from './manifest-checks.ts';
import type { Scene, Upload } from './scene.ts';

/** Packs with the project's own package manager. One at a time: the packages' build scripts may share files. */
export function pack(scene: Scene, context: WorkContext, upload: Upload): Promise<Tarball> {
  const folder = join(scene.plan.folder, 'packed', upload.name);
  const args = scene.workspace.client.pack({ folder, file: join(folder, 'package.tgz') });
  const packed = scene.packing.then(() => packInto(folder, () => runClient(scene, context, upload, args)));
  scene.packing = packed.catch(() => undefined);
  return packed;
}

/** Runs those of the package's scripts that its package manager runs before or after an upload. */
export async function runScripts(
  scene: Scene,
  context: WorkContext,
  upload: Upload,
  when: 'before' | 'after',
): Promise<void> {
  const { scripts } = upload.member.fields;
  if (!isRecord(scripts) || (await scene.config()).get('ignore-scripts')) return;
  for (const name of scene.workspace.client.scripts[when]) {
    if (scripts[name]) await runClient(scene, context, upload, ['run', name]);
  }
}

export function refuseFaultyTarball({ workspace }: Scene, { id }: Upload, { manifest }: Tarball): void {
  const packed = `${manifest.name}@${String(manifest.version).replace(/\+.*/, '')}`;
  if (packed !== id) {
    throw new Problem(`the tarball holds ${packed}, not ${id}`, {
      advice: 'Have the package.json that is packed made afresh, in a `prepack` script or a step before this one.',
    });
  }
  const left = unresolved(dependenciesOf(manifest));
  if (left.length === 0) return;
  throw new Problem(`the tarball of ${id} still has ${left.join(', ')}, which nobody could install`, {
    advice: `Run \`${workspace.client.program} install\`, or write real ranges.`,
  });
}

async function runClient(
  { workspace }: Scene,
  context: WorkContext,
  { member }: Upload,
  args: string[],
): Promise<void> {
  const { program } = workspace.client;
  const env = { ...(await context.variables()), ...(program !== 'npm' && pathWithLocalBins(workspace.root)) };
  const command = { file: program, args, cwd: member.directory, env, timeoutMs: uploadTimeoutMs() };
  const { exitCode } = await context.run(command);
  if (exitCode === 0) return;
  throw new Problem(
    `${describeCommand({ file: program, args: args.filter((word) => /^\w+$/.test(word)) })} exited with ${exitCode}`,
    {
      advice: `Mend what ${program} reported. It needs the project's dependencies installed.`,
    },
  );
}
