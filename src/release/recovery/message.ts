import type { JournalRecord } from '../../engine/record.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { Problem } from '../../system/problem.ts';
import { RELEASE_MESSAGE } from '../journal/recovery-facts.ts';
import { maskMessages, subjectOf } from '../journal/subject.ts';
import { releaseOf } from '../plan/versions/choose-release.ts';
import type { ReleaseRun } from '../run/release-run.ts';

/** Until the release commit exists, `given` or the config may change the message. No commit gets a masked one. */
export async function currentMessage(
  { session, plan, progress }: ReleaseRun,
  given: string | undefined,
): Promise<{ message: string; records: JournalRecord[] }> {
  const { request, release, messageIsMasked } = subjectOf(progress);
  const commit = session.config.git?.commit ? releaseCommit(progress) : undefined;
  const template = given ?? request.message;
  const filled = (): string => {
    const today = releaseOf(session, release.targets, template);
    return today.message.replaceAll(today.date, release.date);
  };
  const isCommitted = plan.steps.some(
    ({ phase, question, mark }) => phase === 'commit' && !question && progress.of(mark).state === 'done',
  );
  if (commit || isCommitted) {
    if (given !== undefined && given !== request.message && maskMessages(given, filled()).message !== release.message) {
      throw new Problem(
        `The commit of the unfinished release ${release.version} is made, so its message cannot change.`,
        {
          advice: 'Leave --message out to finish it, or give it up with `foundry abort`.',
        },
      );
    }
    if (!messageIsMasked) return { message: release.message, records: [] };
    const log = ['log', '--max-count=1', '--no-show-signature', '--encoding=UTF-8', '--format=%B'];
    const committed = commit ? await session.project.repository?.git.run([...log, commit, '--']) : undefined;
    return { message: committed?.stdout.trim() || filled(), records: [] };
  }
  if (messageIsMasked && given === undefined && request.message !== undefined) {
    throw new Problem('The message that was given holds what looks like a secret, so the journal did not keep it.', {
      advice: 'Give it again: `foundry resume --message <text>`.',
    });
  }
  const message = given === undefined && request.message !== undefined ? release.message : filled();
  const masked = maskMessages(template, message);
  const isSame = masked.message === release.message && masked.template === request.message;
  return { message, records: isSame ? [] : [{ type: 'fact', key: RELEASE_MESSAGE, value: masked }] };
}
