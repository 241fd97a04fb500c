import type { WorkContext } from '../../kit/plugin.ts';
import type { NpmContext, Upload } from '../context.ts';

export type UploadFacts = {
  /** `open`: it was sent and no answer came, so the registry may have it. */
  state?: 'open' | 'refused' | 'accepted' | 'staged';
  /** Of each tarball that we have offered. */
  shasums?: string[];
  distTag?: string;
  stageId?: string;
  /** The scripts that have yet to run after the upload. */
  scriptsLeft?: string[];
};

type ById = Record<string, UploadFacts>;

/** What the journal knows of an upload. Older journals have it under the package's name, or under another level. */
export function factsOf({ plan, levels }: NpmContext, context: WorkContext, upload: Upload): UploadFacts {
  for (const part of [upload.level, upload.name, ...levels.keys(), levels.length]) {
    const facts = context.recall<ById>(`${plan.name}:uploads:${part}`)?.[upload.id];
    if (facts) return facts;
  }
  return {};
}

/** Journals news of uploads, in one write for each level. */
export async function record(
  npmContext: NpmContext,
  context: WorkContext,
  news: readonly (readonly [Upload, UploadFacts])[],
): Promise<void> {
  const byKey = new Map<string, ById>();
  for (const [upload, changed] of news) {
    const key = `${npmContext.plan.name}:uploads:${upload.level}`;
    const byId = byKey.get(key) ?? { ...context.recall<ById>(key) };
    byId[upload.id] = { ...factsOf(npmContext, context, upload), ...changed };
    byKey.set(key, byId);
  }
  for (const [key, byId] of byKey) await context.remember(key, byId);
}
