import { constants } from 'node:os';

const STOPPING_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Turns the stopping signals into an abort whose reason is the signal's name. The result stops listening. */
export function abortOnSignals(controller: AbortController): () => void {
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of STOPPING_SIGNALS) process.on(name, abort);
  return () => {
    for (const name of STOPPING_SIGNALS) process.off(name, abort);
  };
}

export function signalOf({ reason }: AbortSignal): NodeJS.Signals {
  return STOPPING_SIGNALS.find((name) => name === reason) ?? 'SIGTERM';
}

export function exitCodeAfter(signal: AbortSignal): number {
  return 128 + constants.signals[signalOf(signal)];
}

/** Gives up waiting when the signal fires. The work itself is not stopped. */
export function unlessAborted<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(signal.reason);
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}
