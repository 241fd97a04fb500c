import { networkOptions } from '../../git/remote.ts';
import { missingHistory } from '../../git/shallow.ts';
import type { ReleaseOptions } from '../../release/project/options.ts';
import type { Session } from '../../release/run/session.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { loadProject, reopenSession } from '../session.ts';
import { returnToBranch } from './checkout.ts';
import { discardPrepared, discardRun, purposeOf } from './discard.ts';
import { isNeedless } from './other-job.ts';
import { readBaseBranch } from './requirements.ts';

/** Takes back what a killed run left in this clone, and fetches the history that shows a merge. */
export async function cleanUp(opened: Session, options: ReleaseOptions): Promise<Session> {
  if (options.dryRun) return refuseUnready(opened);
  let session = opened;
  const reload = async (): Promise<Session> => {
    const { config } = await loadProject({ cwd: opened.project.directory, config: options.config });
    return reopenSession({ ...opened, config });
  };
  if (await returnToBranch(session)) session = await reload();
  const { repository, remote } = readBaseBranch(session);
  if (purposeOf(session) === 'propose') {
    await discardPrepared(session);
    session = await reload();
  }
  if (await discardIfNeedless(session)) session = await reopenSession(session);
  if (!repository.shallow) return session;
  session.io.emit({ type: 'note', text: 'This clone is shallow, so the rest of its history is fetched.' });
  const fetch = ['fetch', '--quiet', '--unshallow', '--tags', '--no-recurse-submodules', '--', remote.name];
  await repository.git.output(fetch, networkOptions(uploadTimeoutMs()));
  return reload();
}

/** Gives true where it has discarded this clone's unfinished publish. */
export async function discardIfNeedless(session: Session): Promise<boolean> {
  const progress = session.journals.unfinished?.progress;
  if (!progress || purposeOf(session) !== 'publish' || !(await isNeedless(session, progress))) return false;
  await discardRun(session);
  return true;
}

function refuseUnready(session: Session): Session {
  if (session.project.repository?.shallow) throw missingHistory();
  if (purposeOf(session) !== 'propose') return session;
  throw new Problem(
    'An earlier run was cut off while it made the release commit, and a dry run cannot take that back.',
    {
      advice: 'Run `foundry abort --yes`, or run this without --dry-run.',
    },
  );
}
