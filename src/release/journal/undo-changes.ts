import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { reverseEdit } from '../../edits/reverse.ts';
import type { StepContext, Undone } from '../../engine/step.ts';
import { readBlob } from '../../git/blob.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { draftOf, readFileIfPresent } from '../../system/atomic-file.ts';
import { isWithin } from '../../system/paths.ts';
import { listSome } from '../../system/words.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { type FileChange, type RecordedChange, readCopy, recordedChanges, sameBytes, setFile } from './file-changes.ts';

type Fate = 'reversed' | 'committed' | 'entangled';

/** Takes a step's changes back out of the files, keeping whatever else has been edited in them. */
export async function undoChanges(loaded: LoadedProject, context: StepContext): Promise<Undone> {
  const fates = new Map<string, Fate>();
  for (const recorded of recordedChanges(context).toReversed()) {
    context.signal.throwIfAborted();
    const change = await recover(recorded, loaded, releaseCommit(context));
    fates.set(recorded.path, change ? await undoChange(change, loaded) : 'entangled');
  }
  if (fates.size === 0) return { state: 'untouched' };
  const told = (fate: Fate, words: (paths: string) => string): string[] => {
    const paths = [...fates].filter(([, its]) => its === fate).map(([path]) => path);
    return paths.length > 0 ? [words(listSome(paths.toReversed()))] : [];
  };
  const staying = [
    ...told('committed', (paths) => `${paths}: in a commit that stays`),
    ...told('entangled', (paths) => `${paths}: edited since in the same place, so left for you`),
  ];
  const summary = [...told('reversed', (paths) => `restored ${paths}`), ...staying].join('; ');
  return { state: staying.length > 0 ? 'stays' : 'undone', summary };
}

/** The copies stay on the machine that made them; on another, the release commit shows the change. */
async function recover(
  recorded: RecordedChange,
  loaded: LoadedProject,
  commit: string | undefined,
): Promise<FileChange | undefined> {
  const { directory, repository } = loaded.project;
  const path = resolve(directory, recorded.path);
  if (!isWithin(repository?.root ?? directory, path)) return undefined;
  const [before, after] = [recorded.before, recorded.after].map((hash) => (hash ? readCopy(loaded, hash) : undefined));
  if ((before || !recorded.before) && (after || !recorded.after)) return { path, before, after };
  if (!repository || !commit) return undefined;
  return {
    path,
    before: await readBlob(repository, `${commit}^`, path),
    after: await readBlob(repository, commit, path),
  };
}

async function undoChange(change: FileChange, { project: { repository } }: LoadedProject): Promise<Fate> {
  const { path } = change;
  rmSync(draftOf(path), { force: true });
  if (repository && holdsChange(await readBlob(repository, 'HEAD', path), change)) return 'committed';
  const current = readFileIfPresent(path);
  const reversed = without(change, current);
  if (!reversed) return 'entangled';
  if (!sameBytes(reversed.content, current)) setFile(path, reversed.content);
  return 'reversed';
}

function holdsChange(content: Buffer | undefined, change: FileChange): boolean {
  const reversed = content && without(change, content);
  return reversed !== undefined && !sameBytes(reversed.content, content);
}

function without(
  { before, after }: FileChange,
  current: Buffer | undefined,
): { content: Buffer | undefined } | undefined {
  if (sameBytes(current, after) || sameBytes(current, before)) return { content: before };
  const content = before && after && current && reverseEdit(before, after, current);
  return content && { content };
}
