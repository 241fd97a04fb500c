import type { StepContext } from '../../engine/step.ts';

/** The journalled facts that more than one release command reads. */
export const RELEASE_COMMIT = 'release-commit';
export const CREATED_FILES = 'created-files';
export const LINKS = 'links';

export function releaseCommit(context: Pick<StepContext, 'recall'>): string | undefined {
  return context.recall<string | null>(RELEASE_COMMIT) ?? undefined;
}

/** Adds a link to the release's closing summary. */
export async function rememberLink(context: StepContext, url: string): Promise<void> {
  const links = context.recall<string[]>(LINKS) ?? [];
  if (!links.includes(url)) await context.remember(LINKS, [...links, url]);
}
