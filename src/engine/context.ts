import type { StepIo } from './events.ts';
import type { Journal } from './journal.ts';
import type { Answer, StepContext } from './step.ts';

export function stepContext(
  mark: string,
  journal: Pick<Journal, 'progress' | 'write'>,
  answers: ReadonlyMap<string, Answer>,
  io: StepIo,
): StepContext {
  return {
    mark,
    signal: io.signal,
    answers: Object.fromEntries(answers),
    remember: (key, value) => journal.write({ type: 'fact', key, value }),
    recall: (key) => journal.progress.recall(key),
    ask: (question) => io.ask(question),
    note: (text) => io.emit({ type: 'note', text }),
    warn: (text) => io.emit({ type: 'warning', text }),
    progress: (label, done, total) => io.emit({ type: 'progress', label, done, total }),
  };
}
