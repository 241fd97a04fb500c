import { isatty } from 'node:tty';
import type { Answer, Question } from '../engine/step.ts';
import type { ReleaseEvent } from '../release/project/events.ts';
import type { Io } from '../release/project/io.ts';
import { toProblem } from '../system/problem.ts';
import type { StreamName } from '../system/run-supervised.ts';
import { maskDeep } from '../system/secrets.ts';
import { canAskUser } from '../system/terminal.ts';
import type { Display } from './text-display.ts';

export interface Setting {
  display: Display;
  /** Aborted with the name of a signal; Ctrl-C at a prompt aborts it too. */
  controller: AbortController;
  /** Which of the process's own streams show the run. A terminal among them may be asked on, and lent to commands. */
  own: readonly Exclude<StreamName, 'stdin'>[];
  verbose?: boolean;
  onEvent?(event: ReleaseEvent): void;
  /** Asks in place of the terminal. */
  ask?(question: Question): Answer | undefined | Promise<Answer | undefined>;
}

/** Joins a release to a display, the terminal and the caller's listeners. */
export function createIo({ display, controller, own, verbose = false, onEvent, ask }: Setting): Io {
  const { signal } = controller;
  const screens = own.filter((stream) => isatty(stream === 'stdout' ? 1 : 2));
  const [screen] = canAskUser() ? screens : [];
  const askHere = async (question: Question): Promise<Answer | undefined> => {
    const { askOnTerminal } = await import('./ask.ts');
    display.rest();
    const answer = await askOnTerminal(question, process[screen ?? 'stderr'], signal);
    if (answer === undefined) controller.abort('SIGINT');
    signal.throwIfAborted();
    return answer;
  };
  return {
    signal,
    verbose,
    isInteractive: !ask && screen !== undefined,
    terminal: screen ? ['stdin', ...screens] : [],
    ask: ask ? async (question) => ask(question) : screen && askHere,
    emit(event) {
      display.show(event);
      if (event.type === 'check-running') return;
      try {
        onEvent?.(maskDeep(event));
      } catch (error) {
        // A listener's error must not stop a release halfway.
        display.show({ type: 'warning', text: `onEvent threw at ${event.type}: ${toProblem(error).message}` });
      }
    },
  };
}
