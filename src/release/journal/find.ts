import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { toProblem } from '../../system/problem.ts';
import { inCi } from '../../system/terminal.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { chooseJournal, isSame, type JournalLocation } from './choose.ts';
import { hasEndedElsewhere, replaceTags } from './ended-elsewhere.ts';
import { stateFolder } from './folder.ts';
import { type LocalJournal, readLocalJournals } from './local.ts';
import { describeOtherRelease, type OtherRelease } from './other-branches.ts';
import { checkoutOf, findOwnRelease } from './ownership.ts';
import { type RemoteJournal, RemoteJournals } from './remote.ts';
import type { JournalRef } from './remote-ref.ts';

/** What this clone and the remote know of releases. */
export interface JournalLookup {
  /** The one that belongs to the branch that is checked out. */
  unfinished?: StoredJournal;
  location: JournalLocation;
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

interface LocalJournals {
  own: LocalJournal | undefined;
  others: LocalJournal[];
  ended: StoredJournal[];
}

export async function findJournals(loaded: LoadedProject): Promise<JournalLookup> {
  const { directory, repository, remote } = loaded.project;
  const { journals, damaged } = readLocalJournals(stateFolder(directory, repository));
  if (damaged.has(loaded.folder)) throw damaged.get(loaded.folder);
  const open = journals.filter(({ journal }) => !journal.progress.ended);
  const local: LocalJournals = {
    own: open.find(({ folder }) => folder === loaded.folder),
    others: open.filter(({ folder }) => folder !== loaded.folder),
    ended: journals.map(({ journal }) => journal).filter(({ progress }) => progress.ended),
  };
  const asked = repository && remote && mayUseRemote(loaded) ? await askRemote(loaded, repository, remote, local) : {};
  const { others = local.others, ...found } = asked;
  const unfinished = found.location ? found.unfinished : local.own?.journal;
  return {
    location: 'local',
    ...found,
    unfinished,
    last: unfinished ? undefined : latest(local.ended),
    otherBranches: await Promise.all(
      repository ? others.map(({ origin }) => describeOtherRelease(repository, remote?.name, origin)) : [],
    ),
  };
}

async function askRemote(
  { config }: LoadedProject,
  repository: Repository,
  remote: Remote,
  { own, others, ended }: LocalJournals,
): Promise<Partial<JournalLookup> & { others?: (LocalJournal | RemoteJournal)[] }> {
  const checkout = checkoutOf(repository);
  const place = own?.origin ?? checkout;
  const refs = await remote.refsAtStart().catch(toProblem);
  const onRemote = new RemoteJournals(repository, remote, refs instanceof Error ? new Map() : refs);
  if (refs instanceof Error) return { ref: onRemote.refFor(place), unreachable: refs.message };

  const listed = await onRemote.readUnfinished(place);
  const endedHere = listed.flatMap(({ ref, journal }) =>
    ended.filter(isSame(journal)).map((one) => ({ ref, journal: one })),
  );
  const open = listed.filter(({ journal }) => !ended.some(isSame(journal)));
  const remoteCopyOf = (one: LocalJournal) => open.find(({ journal }) => isSame(journal)(one.journal));
  const there =
    (own && remoteCopyOf(own)) ??
    open.find(({ ref }) => ref === onRemote.refFor(place)) ??
    findOwnRelease(open, checkout);
  const {
    unfinished,
    location,
    staleTags = [],
  } = await chooseJournal(own, there, { repository, refs, entries: config.entries });
  return {
    unfinished,
    location,
    others: [
      ...others.filter((one) => !remoteCopyOf(one) && !hasEndedElsewhere(one, refs)),
      ...open.filter((one) => one !== there),
    ],
    ref: there?.ref ?? onRemote.refFor(unfinished ? place : checkout),
    leftovers: { journals: endedHere, tags: staleTags },
  };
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

function latest(ended: readonly StoredJournal[]): StoredJournal | undefined {
  const endOf = ({ progress }: StoredJournal): string => progress.ended?.at ?? '';
  return ended.toSorted((one, other) => endOf(one).localeCompare(endOf(other))).at(-1);
}
