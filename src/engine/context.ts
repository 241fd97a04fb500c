import type { Audience } from './events.ts';
import type { Journal } from './journal.ts';
import type { Answer, StepContext } from './step.ts';

export function stepContext(
  mark: string,
  journal: Journal,
  answers: ReadonlyMap<string, Answer>,
  audience: Audience,
): StepContext {
  return {
    mark,
    signal: audience.signal,
    answers: Object.fromEntries(answers),
    remember: (key, value) => journal.write({ type: 'fact', key, value }),
    recall: (key) => journal.progress.recall(key),
    ask: (question) => audience.ask(question),
    note: (text) => audience.emit({ type: 'note', text }),
    warn: (text) => audience.emit({ type: 'warning', text }),
    progress: (label, done, total) => audience.emit({ type: 'progress', label, done, total }),
  };
}
