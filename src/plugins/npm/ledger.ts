import type { WorkContext } from '../kit/plugin.ts';
import type { NpmContext, Upload } from './context.ts';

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
export function entryOf(npmContext: NpmContext, context: WorkContext, upload: Upload): Entry {
  return context.recall<Page>(keyOf(npmContext, upload))?.[upload.id] ?? {};
}

/** Journals news of uploads, in one write for those that one npm command carries. */
export async function record(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
  newsOf: (upload: Upload, entry: Entry) => Entry,
): Promise<void> {
  const pages = new Map<string, Page>();
  for (const upload of uploads) {
    const key = keyOf(npmContext, upload);
    const page = pages.get(key) ?? { ...context.recall<Page>(key) };
    page[upload.id] = { ...page[upload.id], ...newsOf(upload, page[upload.id] ?? {}) };
    pages.set(key, page);
  }
  for (const [key, page] of pages) await context.remember(key, page);
}

function keyOf({ plan, workspace }: NpmContext, { level, name }: Upload): string {
  return `${plan.name}:uploads:${workspace.client.id === 'npm' ? level : name}`;
}
