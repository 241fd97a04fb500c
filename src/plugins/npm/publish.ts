import { listSome } from '../../system/words.ts';
import type { WorkContext } from '../plugin.ts';
import { chooseDistTag } from './dist-tag.ts';
import { refuseDryRunSetting } from './registry-checks.ts';
import type { Scene, Upload } from './scene.ts';
import { send } from './send.ts';
import { awaitApproval, notYetStaged } from './stage.ts';
import { awaitShown, summarize } from './verdict.ts';

// Windows allows a command line of about 8,000 characters.
const MOST_IN_ONE_COMMAND = 80;

/** Publishes uploads that do not need each other, and gives each one's summary. */
export async function publish(scene: Scene, context: WorkContext, uploads: readonly Upload[]): Promise<string[]> {
  await refuseDryRunSetting(uploads);
  const wanted = scene.options.stage ? await notYetStaged(scene, context, uploads) : uploads;
  for (const [distTag, group] of await groupByDistTag(scene, context, wanted)) {
    if (scene.workspace.client.id === 'npm') {
      for (let start = 0; start < group.length; start += MOST_IN_ONE_COMMAND)
        await send(scene, context, { uploads: group.slice(start, start + MOST_IN_ONE_COMMAND), distTag });
    } else {
      for (const upload of group) await packAndSend(scene, context, upload, distTag);
    }
  }
  if (scene.options.stage) throw awaitApproval(scene, context, uploads);
  const hidden = await awaitShown(scene, context, uploads);
  if (hidden.length > 0) {
    context.warn(`The registry accepted ${listSome(hidden.map(({ id }) => id))}, but does not show it yet.`);
  }
  return uploads.map((upload) => summarize(scene, context, upload));
}

/** Asked afresh at each upload: a higher version may have come out since the release began. */
export async function planDistTag({ options }: Scene, upload: Upload, signal?: AbortSignal): Promise<string> {
  const { registry, setting } = await upload.route();
  return options.distTag ?? chooseDistTag(upload.version, setting('tag'), await registry.packument(signal));
}

async function groupByDistTag(
  scene: Scene,
  { signal }: WorkContext,
  uploads: readonly Upload[],
): Promise<Map<string, Upload[]>> {
  const tags = await Promise.all(uploads.map((upload) => planDistTag(scene, upload, signal)));
  return new Map([...new Set(tags)].map((tag) => [tag, uploads.filter((_upload, index) => tags[index] === tag)]));
}

async function packAndSend(scene: Scene, context: WorkContext, upload: Upload, distTag: string): Promise<void> {
  const { pack, refuseFaultyTarball, runScripts } = await import('./pack.ts');
  await runScripts(scene, context, upload, 'before');
  const tarball = await pack(scene, context, upload);
  refuseFaultyTarball(scene, upload, tarball);
  await send(scene, context, { uploads: [upload], distTag, tarball });
  await runScripts(scene, context, upload, 'after');
}
