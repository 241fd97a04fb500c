import { isPublicMark } from '../../config/phases.ts';
import { findTags } from '../../git/refs.ts';
import type { Refs, Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { inCi } from '../../system/terminal.ts';
import { tagsOf } from '../../versioning/target.ts';
import type { LocalJournal } from './local.ts';
import { hasMarker } from './remote-marker.ts';
import { subjectOf } from './subject.ts';

/** Whether another clone has finished or aborted this unfinished release, whose journal the remote does not hold. */
export function hasEndedElsewhere(local: LocalJournal, refs: Refs): boolean {
  const { progress } = local.journal;
  if (hasMarker(local.folder, 'mirrored', progress.id)) return true;
  const pushedAt = releaseTags(local).flatMap((tag) => refs.get(`refs/tags/${tag}`) ?? []);
  if (pushedAt.length === 0) return false;
  if (pushedAt.some((commit) => commit === local.origin.commit)) return hasMarker(local.folder, 'offered', progress.id);
  // The job stopped before anything was public, and another runner then released the same version from the start.
  return inCi() && !progress.steps.some(({ mark }) => isPublicMark(mark) && progress.of(mark).state === 'done');
}

/** The release's tags that only this clone has on its commit. */
export async function unpushedTags({ git }: Repository, local: LocalJournal, refs: Refs): Promise<string[]> {
  const here = await findTags(git, releaseTags(local));
  return [...here]
    .filter(([tag, at]) => at === local.origin.commit && refs.get(`refs/tags/${tag}`) !== at)
    .map(([tag]) => tag);
}

/** Deletes these tags here, and takes the remote's own where it has some of the same name. */
export async function replaceTags({ git }: Repository, remote: Remote, tags: readonly string[]): Promise<void> {
  const refs = await remote.refsAtStart();
  const pushed = tags.map((tag) => `refs/tags/${tag}`).filter((ref) => refs.has(ref));
  await git.output(['tag', '--delete', ...tags]);
  if (pushed.length > 0) await remote.fetch(pushed.map((ref) => `${ref}:${ref}`));
}

function releaseTags({ journal }: LocalJournal): string[] {
  return tagsOf(subjectOf(journal.progress).release.targets);
}
