import type { StepContext } from '../../engine/step.ts';

/** The journalled facts that more than one release command reads. */
export const RELEASE_COMMIT = 'release-commit';
export const CREATED_FILES = 'created-files';
export const LINKS = 'links';
/** The marks of steps that a killed runner may have run without a record of it reaching the remote. */
export const UNRECORDED_STEPS = 'unrecorded-steps';
/** A fact with such a key tells our upload from someone else's, so it reaches the remote before the upload starts. */
export const CHECKSUMS_PREFIX = 'checksums:';

export function releaseCommit(context: Pick<StepContext, 'recall'>): string | undefined {
  return context.recall<string | null>(RELEASE_COMMIT) ?? undefined;
}

/** Adds a link to the release's closing summary. */
export async function rememberLink(context: StepContext, url: string): Promise<void> {
  const links = context.recall<string[]>(LINKS) ?? [];
  if (!links.includes(url)) await context.remember(LINKS, [...links, url]);
}

/** Whether a killed runner may have run this step, so that what the step remembered there is lost. */
export function mayHaveRunElsewhere(context: Pick<StepContext, 'recall' | 'mark'>): boolean {
  return context.recall<string[]>(UNRECORDED_STEPS)?.includes(context.mark) ?? false;
}
