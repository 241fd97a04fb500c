import { Pause } from '../../../engine/step.ts';
import { quoteWord } from '../../../system/command.ts';
import { listSome } from '../../../system/words.ts';
import type { WorkContext } from '../../kit/plugin.ts';
import type { NpmContext, Upload } from '../context.ts';
import { factsOf, record } from './facts.ts';
import { skipCommand } from './verdict.ts';

/**
 * The uploads that do not wait for approval already. One that has left the list was rejected, or is approved and still
 * hidden. It is submitted again, which the registry refuses in the second case.
 */
export async function notYetStaged(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<Upload[]> {
  const lists = await Promise.all(uploads.map(async ({ route }) => (await route()).registry.staged(context.signal)));
  const listOf = new Map(uploads.map((upload, index) => [upload, lists[index]]));
  const idOf = (upload: Upload): string | undefined => listOf.get(upload)?.get(upload.version);
  await record(
    npmContext,
    context,
    uploads.filter(idOf).map((upload) => [upload, { state: 'staged', stageId: idOf(upload) }]),
  );
  return uploads.filter((upload) =>
    listOf.get(upload) ? !idOf(upload) : factsOf(npmContext, context, upload).state !== 'staged',
  );
}

export async function awaitApproval(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<Pause> {
  const commands = uploads.map((upload) => {
    const { stageId } = factsOf(npmContext, context, upload);
    return `npm stage approve ${stageId ? quoteWord(stageId) : '<id>'}`;
  });
  const routes = await Promise.all(uploads.map(({ route }) => route()));
  const limit = routes.every(({ registry }) => registry.hasCredentials)
    ? 'The registry may take 15 minutes to show an approved version'
    : 'Without a token that may read the package, an approval may never be seen from here';
  return new Pause(`${listSome(uploads.map(({ id }) => id))} is staged, and waits for approval`, {
    advice: `Approve on the registry's site, or with \`${commands.join(' && ')}\`. ${limit}: once it is approved, \`${skipCommand(npmContext, uploads)}\` goes on at once.`,
  });
}
