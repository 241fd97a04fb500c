import { setTimeout as sleep } from 'node:timers/promises';
import type { Verdict } from '../../engine/step.ts';
import { networkTimeoutMs } from '../../system/limits.ts';
import { releaseCommit } from '../kit/facts.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { PublishedVersion } from './client/registry.ts';
import type { NpmContext, Upload } from './context.ts';
import { entryOf } from './ledger.ts';

const LONGEST_PAUSE_MS = 3000;

/** Whether the registry has our upload, someone else's, or none. What it has accepted is done, shown or not. */
export async function judge(npmContext: NpmContext, context: WorkContext, upload: Upload): Promise<Verdict> {
  const isAccepted = entryOf(npmContext, context, upload).state === 'accepted';
  const published = isAccepted ? undefined : await lookUp(upload, context);
  if (isAccepted || (published && (await isOurs(npmContext, context, upload, published)))) {
    return { state: 'done', summary: summarize(npmContext, context, upload) };
  }
  if (!published) return { state: 'not-done' };
  const origin = published.gitHead ? `was made from commit ${published.gitHead.slice(0, 7)}` : 'has other contents';
  return {
    state: 'conflict',
    message: `conflict: ${upload.id} is on the registry, but it is not this release's: it ${origin}`,
    advice: `A published version cannot be replaced. Run \`foundry abort\` and release another one, or accept theirs with \`foundry resume --skip ${markOf(npmContext, upload)}\`.`,
  };
}

export function summarize(npmContext: NpmContext, context: WorkContext, upload: Upload): string {
  const { distTag } = entryOf(npmContext, context, upload);
  return `published ${upload.id}${distTag ? ` as ${distTag}` : ''}`;
}

/** Waits, within a limit, until the registry shows these uploads, and gives those that it still hides. */
export async function awaitShown(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
): Promise<Upload[]> {
  const deadline = Date.now() + (npmContext.lags ? 0 : networkTimeoutMs() / 2);
  let hidden = [...uploads];
  for (let pauseMs = 200; ; pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS)) {
    const found = await Promise.all(hidden.map((upload) => lookUp(upload, context).catch(() => undefined)));
    hidden = hidden.filter((_upload, index) => !found[index]);
    if (hidden.length === 0 || Date.now() + pauseMs > deadline) break;
    if (pauseMs === 200) context.note(`Waiting for the registry to show ${hidden[0]?.id}.`);
    await sleep(pauseMs, undefined, { signal: context.signal });
  }
  npmContext.lags ||= hidden.length > 0;
  return hidden;
}

async function lookUp({ route, version }: Upload, { signal }: WorkContext): Promise<PublishedVersion | undefined> {
  return (await (await route()).registry.packument(signal))?.versions[version];
}

async function isOurs(
  npmContext: NpmContext,
  context: WorkContext,
  upload: Upload,
  { gitHead, dist }: PublishedVersion,
): Promise<boolean> {
  if (dist?.shasum && entryOf(npmContext, context, upload).shasums?.includes(dist.shasum)) return true;
  if (gitHead) {
    // After `resume --force` the upload is made from HEAD, which is no longer the release commit.
    if (gitHead === releaseCommit(context)) return true;
    if (gitHead === (await npmContext.plan.project.repository?.git.commitOf('HEAD'))) return true;
  }
  const { pack } = await import('./pack.ts');
  const { shasum, integrity } = await pack(npmContext, context, upload);
  return dist?.integrity?.split(' ').includes(integrity) || dist?.shasum === shasum;
}

function markOf({ plan, options }: NpmContext, { name }: Upload): string {
  return `publish:${plan.name}${options.workspaces ? `:${name}` : ''}`;
}
