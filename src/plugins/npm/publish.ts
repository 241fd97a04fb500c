import { listSome } from '../../system/words.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { namesOnlyItself } from './command.ts';
import type { NpmContext, Upload } from './context.ts';
import { chooseDistTag } from './dist-tag.ts';
import { refuseDryRunSetting } from './registry-checks.ts';
import { send } from './send.ts';
import { awaitApproval, notYetStaged } from './stage.ts';
import { awaitShown, summarize } from './verdict.ts';

// Windows allows a command line of about 8,000 characters.
const MOST_IN_ONE_COMMAND = 80;

/** Publishes uploads that do not need each other, and gives each one's summary. */
export async function publish(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<string[]> {
  await refuseDryRunSetting(uploads);
  const wanted = npmContext.options.stage ? await notYetStaged(npmContext, context, uploads) : uploads;
  for (const [distTag, group] of await groupByDistTag(npmContext, context, wanted)) {
    for (const together of intoCommands(npmContext, group)) {
      if (npmContext.workspace.client.id === 'npm') await send(npmContext, context, { uploads: together, distTag });
      else await (await import('./send-tarballs.ts')).sendTarballs(npmContext, context, together, distTag);
    }
  }
  if (npmContext.options.stage) throw awaitApproval(npmContext, context, uploads);
  const hidden = await awaitShown(npmContext, context, uploads);
  if (hidden.length > 0) {
    context.warn(`The registry accepted ${listSome(hidden.map(({ id }) => id))}, but does not show it yet.`);
  }
  return uploads.map((upload) => summarize(npmContext, context, upload));
}

/** Asked afresh at each upload: a higher version may have come out since the release began. */
export async function planDistTag({ options }: NpmContext, upload: Upload, signal?: AbortSignal): Promise<string> {
  const { registry, setting } = await upload.route();
  return options.distTag ?? chooseDistTag(upload.version, setting('tag'), await registry.packument(signal));
}

async function groupByDistTag(
  npmContext: NpmContext,
  { signal }: WorkContext,
  uploads: readonly Upload[],
): Promise<Map<string, Upload[]>> {
  const tags = await Promise.all(uploads.map((upload) => planDistTag(npmContext, upload, signal)));
  return new Map([...new Set(tags)].map((tag) => [tag, uploads.filter((_upload, index) => tags[index] === tag)]));
}

function intoCommands(npmContext: NpmContext, uploads: readonly Upload[]): Upload[][] {
  const canShare = namesOnlyItself(npmContext);
  const sharing = uploads.filter(canShare);
  const shared = Array.from({ length: Math.ceil(sharing.length / MOST_IN_ONE_COMMAND) }, (_none, index) =>
    sharing.slice(index * MOST_IN_ONE_COMMAND, (index + 1) * MOST_IN_ONE_COMMAND),
  );
  return [...shared, ...uploads.filter((upload) => !canShare(upload)).map((upload) => [upload])];
}
