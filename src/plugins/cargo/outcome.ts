import type { Finished } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { Rejection, UploadOutcome } from '../kit/upload-once.ts';
import { type CargoRegistry, loginAdvice } from './registry.ts';

/** Cargo says this once the registry has answered with success. */
export const RECEIPT = /^\s*Uploaded \S+ v\d/m;
/** An older cargo says only this, and exits with 0 after that answer. */
const SENDING = /^\s*Uploading \S+ v\d/m;
const CARGO_ERROR = 101;
// curl's codes for a connection that failed, timed out or broke.
const BROKEN_CONNECTION = /\[(7|18|28|35|52|55|56)\]/;
// crates.io's words, from TooManyRequests in src/util/errors/json.rs; and the header, which cargo prints for other replies.
const NAMED_TIME = /(?:try again after|retry-after:) (\w{3}, \d\d \w{3} \d{4} \d\d:\d\d:\d\d GMT|\d+\b)/i;
/** The named time has whole seconds, and our clock is not the server's. */
const MARGIN_MS = 1000;
const SHORTEST_NAMED_WAIT_MS = 5000;

export function outcomeOf(registry: CargoRegistry, finished: Finished): UploadOutcome {
  const said = withoutEscapes(finished.stderr);
  if (RECEIPT.test(said)) return 'accepted';
  if (finished.exitCode !== 0) return explainFailure(registry, finished);
  return SENDING.test(said) ? 'accepted' : 'silent';
}

export function explainFailure(registry: CargoRegistry, { exitCode, stderr }: Finished): Rejection {
  const said = withoutEscapes(stderr);
  const error = said.slice(Math.max(0, said.lastIndexOf('\nerror')));
  const status = Number(error.match(/(?:\(status|got) ([45]\d\d)\b/)?.[1] ?? 0);
  const cause = (error.split('Caused by:').at(-1) ?? '')
    .trim()
    .split('\n')[0]
    ?.replace(/^error: /, '');
  const problem = new Problem(`cargo exited with ${exitCode}${cause ? `: ${cause}` : ''}`, {
    advice: adviceFor(status, registry),
    transient: status === 429 || status >= 500 || BROKEN_CONNECTION.test(error),
    retryAfterMs: namedWaitMs(error),
  });
  if (/already (exists|uploaded)/.test(error)) return { kind: 'exists', problem };
  const failedBeforeSending = exitCode === CARGO_ERROR && !SENDING.test(said);
  return { kind: failedBeforeSending || (status >= 400 && status < 500) ? 'refused' : 'unclear', problem };
}

function adviceFor(status: number, registry: CargoRegistry): string {
  if (status === 429) return "Go on when the registry's rate limit has ended.";
  return status === 401 || status === 403 ? loginAdvice(registry) : 'Fix the cause that cargo printed.';
}

function namedWaitMs(error: string): number | undefined {
  const time = NAMED_TIME.exec(error)?.[1];
  if (time === undefined) return undefined;
  if (/^\d+$/.test(time)) return Number(time) * 1000;
  const waitMs = Math.ceil((Date.parse(time) - Date.now()) / 1000) * 1000;
  // A time in the past means that our clock is ahead.
  return waitMs > 0 ? waitMs + MARGIN_MS : SHORTEST_NAMED_WAIT_MS;
}
