import type { Refs, Remote } from './remote.ts';
import type { Repository } from './repository.ts';

/** Where a release goes on the remote. */
export interface ReleaseRefs {
  /** The branch's name on the remote. */
  branch: string | undefined;
  tags: readonly string[];
  commit: string;
}

/** What the remote has of a release. */
export interface PushedParts {
  /** The branch's commit there. */
  tip: string | undefined;
  /** The branch there contains the release commit. */
  hasCommit: boolean;
  /** The release's tags that are on the release commit there. */
  tags: string[];
  missingTags: string[];
  /** One of the release's tags that is on another commit there. */
  foreignTag: { tag: string; at: string; remote: string } | undefined;
  /** The commit or a tag is there, so it can no longer be replaced. */
  isPublic: boolean;
}

/** Asks the remote, unless its `refs` are given. It fetches the branch where this clone lacks its tip. */
export async function findPushedParts(
  { git }: Repository,
  remote: Remote,
  { branch, tags, commit }: ReleaseRefs,
  refs?: Refs,
): Promise<PushedParts> {
  const branchRefs = branch === undefined ? [] : [`refs/heads/${branch}`];
  const listed = refs ?? (await remote.refs([...branchRefs, 'refs/tags/*']));
  const tip = listed.get(branchRefs[0] ?? '');
  if (tip && tip !== commit && !(await git.commitOf(tip))) await remote.fetch(branchRefs);
  const hasCommit = tip !== undefined && (await git.isAncestor(commit, tip));
  const placed = tags.map((tag) => ({ tag, at: listed.get(`refs/tags/${tag}`) }));
  const pushedTags = placed.filter(({ at }) => at === commit).map(({ tag }) => tag);
  const [foreignTag] = placed.flatMap(({ tag, at }) => (at && at !== commit ? [{ tag, at, remote: remote.name }] : []));
  return {
    tip,
    hasCommit,
    tags: pushedTags,
    missingTags: placed.filter(({ at }) => at === undefined).map(({ tag }) => tag),
    foreignTag,
    isPublic: hasCommit || pushedTags.length > 0,
  };
}
