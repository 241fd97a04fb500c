import { shortCommit } from '../../git/refs.ts';
import { Problem } from '../../system/problem.ts';
import { releaseCommit } from '../kit/facts.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { ForgeContext } from './context.ts';

export interface TagCommits {
  /** The commit that the release is of. */
  commit: string | undefined;
  /** The tag's commit on the remote. */
  pushedAt: string | undefined;
}

export async function locateTag({ project }: ForgeContext, tag: string, context: WorkContext): Promise<TagCommits> {
  const ref = `refs/tags/${tag}`;
  const git = project.repository?.git;
  const commit = releaseCommit(context) ?? (await git?.commitOf(ref)) ?? (await git?.commitOf('HEAD'));
  return { commit, pushedAt: await project.remote?.findRef(ref) };
}

export function foreignTag(tag: string, { commit, pushedAt }: TagCommits): Problem | undefined {
  if (!commit || !pushedAt || pushedAt === commit) return undefined;
  return new Problem(`conflict: the pushed tag ${tag} is on ${shortCommit(pushedAt)}, not on ${shortCommit(commit)}`, {
    advice: 'Someone else released this version. Run `foundry abort` and release another one.',
  });
}

/** A forge makes a missing tag itself, on the tip of the default branch. */
export function refuseUnpushed(
  { forge, project: { remote } }: ForgeContext,
  tag: string,
  pushedAt: string | undefined,
): void {
  if (!remote || pushedAt) return;
  throw new Problem(`${forge.title} needs the tag ${tag}, which is not on ${remote.name}`, {
    advice: `List "git" before "${forge.kind}" in releaseCommands, or push the tag yourself.`,
  });
}
