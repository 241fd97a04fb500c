import { findPushedParts } from '../../git/pushed-release.ts';
import type { Remote } from '../../git/remote.ts';
import type { GitContext } from './context.ts';

/** @deprecated Use `findPushedParts`. */
export async function inspectRemote({ repository, remoteBranch, tags }: GitContext, remote: Remote, commit: string) {
  const parts = await findPushedParts(repository, remote, { branch: remoteBranch, tags, commit });
  return { hasCommit: parts.hasCommit || !remoteBranch, missing: parts.missingTags, foreign: parts.foreignTag };
}
