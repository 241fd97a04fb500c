import { Pause } from '../../engine/step.ts';
import { listSome } from '../../system/words.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { NpmContext, Upload } from './context.ts';
import { entryOf, record } from './ledger.ts';
import { awaitShown } from './verdict.ts';

/** The uploads that do not wait for approval already. One that was rejected is submitted again. */
export async function notYetStaged(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<Upload[]> {
  const lists = await Promise.all(uploads.map(async ({ route }) => (await route()).registry.staged(context.signal)));
  const listed = new Map(uploads.map((upload, index) => [upload, lists[index]]));
  const idOf = (upload: Upload): string | undefined => listed.get(upload)?.get(upload.version);
  await record(npmContext, context, uploads.filter(idOf), (upload) => ({ state: 'staged', stageId: idOf(upload) }));
  const wasStaged = (upload: Upload): boolean => entryOf(npmContext, context, upload).state === 'staged';
  // An approved version leaves the list before the registry shows it.
  const gone = uploads.filter((upload) => wasStaged(upload) && listed.get(upload) && !idOf(upload));
  const rejected = await awaitShown(npmContext, context, gone);
  if (rejected.length > 0) {
    context.warn(
      `${listSome(rejected.map(({ id }) => id))} is neither staged nor published, so it is submitted again.`,
    );
  }
  return uploads.filter((upload) => !wasStaged(upload) || rejected.includes(upload));
}

export function awaitApproval(npmContext: NpmContext, context: WorkContext, uploads: readonly Upload[]): Pause {
  const commands = uploads.map(
    (upload) => `npm stage approve ${entryOf(npmContext, context, upload).stageId ?? '<id>'}`,
  );
  return new Pause(`${listSome(uploads.map(({ id }) => id))} is staged, and waits for approval`, {
    advice: `Approve on the registry's site, or with \`${commands.join(' && ')}\`.`,
  });
}
