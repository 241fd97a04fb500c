import { Pause } from '../../engine/step.ts';
import { Problem } from '../../system/problem.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { Tarball } from './client/tarball.ts';
import type { NpmContext, Upload } from './context.ts';
import { pack, packTogether, runScripts } from './pack.ts';
import { send } from './send.ts';
import { unresolved } from './workspace/manifest-checks.ts';
import { dependenciesOf } from './workspace/package.ts';

type Parcel = { upload: Upload; tarball: Tarball };

const SIDE_BY_SIDE = 4;

/** Has pnpm, Yarn or Bun pack the uploads, looks into every tarball, and then has npm upload them. */
export async function sendTarballs(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
  distTag: string,
): Promise<void> {
  for (const upload of uploads) await runScripts(npmContext, context, upload, 'before');
  const packed = await packTogether(npmContext, context, uploads);
  const waiting: Parcel[] = [];
  for (const upload of uploads) {
    const parcel = { upload, tarball: packed.get(upload.name) ?? (await pack(npmContext, context, upload)) };
    refuseFaultyTarball(npmContext, parcel);
    waiting.push(parcel);
  }
  const sendOne = async ({ upload, tarball }: Parcel, within: WorkContext): Promise<void> => {
    await send(npmContext, within, { uploads: [upload], distTag, tarball });
    await runScripts(npmContext, context, upload, 'after');
  };
  // Only an upload that runs alone may ask for a code. The others use that code, and step back when it fails.
  for (let first = waiting.shift(); first; first = waiting.shift()) {
    await sendOne(first, context);
    await sideBySide(waiting, (parcel) => sendOne(parcel, { ...context, hasTerminal: false }));
  }
}

/** Empties the queue. After a failure it starts no more, and lets the others end; what paused goes back in. */
async function sideBySide(queue: Parcel[], work: (parcel: Parcel) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  const drain = async (): Promise<void> => {
    const parcel = failures.length === 0 ? queue.shift() : undefined;
    if (!parcel) return;
    await work(parcel).catch((error: unknown) => {
      failures.push(error);
      queue.unshift(parcel);
    });
    return drain();
  };
  await Promise.all(Array.from({ length: SIDE_BY_SIDE }, drain));
  for (const failure of failures) if (!(failure instanceof Pause)) throw failure;
}

function refuseFaultyTarball({ workspace }: NpmContext, { upload: { id }, tarball: { manifest } }: Parcel): void {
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
