import type { WorkContext } from '../plugin.ts';
import type { Scene, Upload } from './scene.ts';

export type Entry = {
  /** `open`: it was sent and no answer came, so the registry may have it. */
  state?: 'open' | 'refused' | 'accepted' | 'staged';
  /** Of each tarball that we have offered. */
  shasums?: string[];
  distTag?: string;
  stageId?: string;
};

type Page = Record<string, Entry>;

/** What the journal knows of an upload. */
export function entryOf(scene: Scene, context: WorkContext, upload: Upload): Entry {
  return context.recall<Page>(keyOf(scene, upload))?.[upload.id] ?? {};
}

/** Journals news of uploads that share a level, in one write. */
export async function record(
  scene: Scene,
  context: WorkContext,
  uploads: readonly Upload[],
  newsOf: (upload: Upload, entry: Entry) => Entry,
): Promise<void> {
  const [first] = uploads;
  if (!first) return;
  const page = { ...context.recall<Page>(keyOf(scene, first)) };
  for (const upload of uploads) page[upload.id] = { ...page[upload.id], ...newsOf(upload, page[upload.id] ?? {}) };
  await context.remember(keyOf(scene, first), page);
}

function keyOf({ plan }: Scene, { level }: Upload): string {
  return `${plan.name}:uploads:${level}`;
}
