import type { Request } from '../../release/journal/subject.ts';
import type { Io } from '../../release/project/io.ts';
import type { Failure, Outcome } from '../../release/project/results.ts';
import { EXIT_CODES, failureOf } from '../../release/run/outcome.ts';
import type { Session } from '../../release/run/session.ts';
import { describeCommand } from '../../system/command.ts';
import { toProblem } from '../../system/problem.ts';

const RUN_AGAIN = 'Then run this command again.';

/** What is thrown counts as a refusal, which says that nothing has changed. That holds only until the first command. */
export async function withFailureAfterChanges(
  session: Session,
  work: (session: Session) => Promise<Outcome>,
): Promise<Outcome> {
  const { io } = session;
  let hasChanged = false;
  const emit: Io['emit'] = (event) => {
    hasChanged ||= event.type === 'command';
    io.emit(event);
  };
  try {
    return await work({ ...session, io: { ...io, emit } });
  } catch (error) {
    if (!hasChanged || io.signal.aborted) throw error;
    return failed(failureOf(toProblem(error), io));
  }
}

/** One outcome for a published release and the request for the next. */
export async function afterPublishing(
  published: Extract<Outcome, { state: 'done' }>,
  io: Io,
  updateRequest: () => Promise<Outcome>,
): Promise<Outcome> {
  const next = await updateRequest().catch((error: unknown) => {
    if (io.signal.aborted) throw error;
    return failed(failureOf(toProblem(error), io));
  });
  if (next.state === 'proposed' && !next.pullRequest.url) io.emit({ type: 'note', text: next.advice });
  if (next.state === 'proposed' || next.state === 'nothing-to-release')
    return { ...published, pullRequest: next.pullRequest };
  if (!('message' in next) || next.state === 'interrupted') return next;
  const message = `${published.version} is published, but the request for the next release failed: ${next.message}`;
  return { ...failed(next), message, advice: next.advice };
}

/** `resume` knows nothing of requests, and the branch may have moved on from the merged commit. */
export function withOwnAdvice(outcome: Outcome, { version = 'auto', preid, packages }: Request): Outcome {
  if (!('steps' in outcome && 'advice' in outcome) || !outcome.advice) return outcome;
  const flags = [...(preid ? ['--preid', preid] : []), ...packages.flatMap((name) => ['--package', name])];
  const command = describeCommand({ file: 'foundry', args: ['release', version, '--pr', ...flags] });
  return { ...outcome, advice: outcome.advice.replace(/foundry resume(?=`|$| --(?!force))/gm, () => command) };
}

function failed({ message, advice, stack }: Failure): Extract<Outcome, { mark?: string }> {
  return {
    state: 'failed',
    exitCode: EXIT_CODES.failed,
    steps: [],
    message,
    stack,
    advice: advice ? `${advice} ${RUN_AGAIN}` : undefined,
  };
}
