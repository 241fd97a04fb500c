import { extendJournal, readJournal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Refs } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { toProblem } from '../../system/problem.ts';
import { inCi } from '../../system/terminal.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { hasEndedElsewhere, replaceTags, unpushedTags } from './ended-elsewhere.ts';
import { stateFolder } from './folder.ts';
import { type LocalJournal, readLocalJournals } from './local.ts';
import { describeOtherRelease, type OtherRelease } from './other-branches.ts';
import { checkoutOf, findOwnRelease } from './ownership.ts';
import { type RemoteJournal, RemoteJournals } from './remote.ts';
import type { JournalRef } from './remote-ref.ts';
import { unrecordedAttempts } from './write-policy.ts';

/** What this clone and the remote know of releases. */
export interface JournalLookup {
  /** The one that belongs to the branch that is checked out. */
  unfinished?: StoredJournal;
  /**
   * Where that journal is. `conflicting`: it is local, and the remote holds another one for this branch.
   * `ended-elsewhere`: it is local, and another clone has finished or aborted its release.
   */
  location: 'local' | 'both' | 'remote' | 'conflicting' | 'ended-elsewhere';
  /** @deprecated Use `location`. */
  standing?: 'local' | 'shared' | 'foreign' | 'rival' | 'ended-elsewhere';
  /** @deprecated Use `removeLeftovers`. */
  lingers?: boolean;
  otherBranches: OtherRelease[];
  /** This clone's last release, finished or aborted. */
  last?: StoredJournal;
  /** Missing where the journal can be on no remote. */
  ref?: JournalRef;
  /** Why the remote could not be asked. */
  unreachable?: string;
  /** For `removeLeftovers`: journals that ended here and are still open on the remote, and tags of one that ended elsewhere. */
  leftovers?: { journals: Pick<RemoteJournal, 'ref' | 'journal'>[]; tags: string[] };
}

type OwnJournal = Pick<JournalLookup, 'unfinished' | 'location'> & { staleTags?: string[] };

export async function findJournals(loaded: LoadedProject): Promise<JournalLookup> {
  const found = await lookUp(loaded);
  const old = {
    both: 'shared',
    remote: 'foreign',
    conflicting: 'rival',
    local: 'local',
    'ended-elsewhere': 'ended-elsewhere',
  } as const;
  return { ...found, standing: old[found.location] };
}

async function lookUp(loaded: LoadedProject): Promise<JournalLookup> {
  const { directory, repository, remote } = loaded.project;
  const stored = readJournal(loaded.folder);
  const { journals } = readLocalJournals(stateFolder(directory, repository));
  const ended = journals.map(({ journal }) => journal).filter(({ progress }) => progress.ended);
  const others = journals.filter(({ folder, journal }) => folder !== loaded.folder && !journal.progress.ended);
  const describe = (releases: readonly (LocalJournal | RemoteJournal)[]): Promise<OtherRelease[]> =>
    Promise.all(repository ? releases.map(({ origin }) => describeOtherRelease(repository, remote?.name, origin)) : []);
  const unfinished = stored?.progress.ended ? undefined : stored;
  const last = unfinished ? undefined : latest(ended);
  const localOnly = async (): Promise<JournalLookup> => ({
    unfinished,
    last,
    location: 'local',
    otherBranches: await describe(others),
  });
  if (!repository || !remote || !mayUseRemote(loaded)) return localOnly();

  const checkout = checkoutOf(repository);
  const local = unfinished && journals.find(({ folder }) => folder === loaded.folder);
  const refs = await remote.refsAtStart().catch(toProblem);
  const onRemote = new RemoteJournals(repository, remote, refs instanceof Error ? new Map() : refs);
  const place = local?.origin ?? checkout;
  if (refs instanceof Error) return { ...(await localOnly()), ref: onRemote.refFor(place), unreachable: refs.message };

  const listed = await onRemote.readUnfinished(place);
  const leftOpen = listed.flatMap(({ ref, journal }) =>
    ended.filter(isSame(journal)).map((one) => ({ ref, journal: one })),
  );
  const open = listed.filter(({ journal }) => !ended.some(isSame(journal)));
  const there =
    open.find(({ journal }) => local && isSame(journal)(local.journal)) ??
    open.find(({ ref }) => ref === onRemote.refFor(place)) ??
    findOwnRelease(open, checkout);
  const { staleTags = [], ...own } =
    local || there ? await compare(loaded, repository, local, there, refs) : { unfinished, location: 'local' as const };
  const onlyHere = others.filter(
    (one) => !open.some(({ journal }) => isSame(journal)(one.journal)) && !hasEndedElsewhere(one, refs),
  );
  return {
    ...own,
    last: own.unfinished ? undefined : last,
    otherBranches: await describe([...onlyHere, ...open.filter((one) => one !== there)]),
    ref: there?.ref ?? onRemote.refFor(own.unfinished ? place : checkout),
    leftovers: { journals: leftOpen, tags: staleTags },
  };
}

async function compare(
  { config }: LoadedProject,
  repository: Repository,
  local: LocalJournal | undefined,
  there: RemoteJournal | undefined,
  refs: Refs,
): Promise<OwnJournal> {
  const taken = there && extendJournal(there.journal, unrecordedAttempts(there.journal.progress, config.entries));
  if (local && there && isSame(there.journal)(local.journal)) {
    // Unless the remote's text is the start of ours, another runner has gone on.
    return { unfinished: local.journal.text.startsWith(there.journal.text) ? local.journal : taken, location: 'both' };
  }
  if (!local) return { unfinished: taken, location: 'remote' };
  if (!hasEndedElsewhere(local, refs)) return { unfinished: local.journal, location: there ? 'conflicting' : 'local' };
  const staleTags = await unpushedTags(repository, local, refs);
  if (there) return { unfinished: taken, location: 'remote', staleTags: inCi() ? staleTags : [] };
  // At the release commit, the same request again must not make a second release. A person's tags are left to `abort`.
  const isOver = repository.head !== (local.origin.commit ?? local.origin.head) && (inCi() || staleTags.length === 0);
  return isOver ? { location: 'local', staleTags } : { unfinished: local.journal, location: 'ended-elsewhere' };
}

/** Clears away what earlier runs left behind. It needs the lock. What fails is tried again by the next run. */
export async function removeLeftovers({ project }: LoadedProject, { leftovers }: JournalLookup): Promise<void> {
  const { repository, remote } = project;
  if (!leftovers || !repository || !remote) return;
  for (const { ref, journal } of leftovers.journals) await ref.end(journal).catch(() => undefined);
  if (leftovers.tags.length > 0) await replaceTags(repository, remote, leftovers.tags).catch(() => undefined);
}

export function isOnRemote({ location }: JournalLookup): boolean {
  return location === 'both' || location === 'remote';
}

export function wantsRemoteState({ config }: LoadedProject): boolean {
  return config.state === 'remote' || (config.state === 'auto' && inCi());
}

function mayUseRemote({ config }: LoadedProject): boolean {
  return config.state === 'remote' || (config.state === 'auto' && Boolean(config.git?.push));
}

function isSame(journal: StoredJournal): (other: StoredJournal) => boolean {
  return (other) => other.progress.id === journal.progress.id;
}

function latest(ended: readonly StoredJournal[]): StoredJournal | undefined {
  const endOf = ({ progress }: StoredJournal): string => progress.ended?.at ?? '';
  return ended.toSorted((one, other) => endOf(one).localeCompare(endOf(other))).at(-1);
}
