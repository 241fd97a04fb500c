import { suggestNearest } from '../system/nearest.ts';
import { Problem } from '../system/problem.ts';
import { keepSecret, mask } from '../system/secrets.ts';
import type { JournalRecord } from './record.ts';
import type { Answer, Question } from './step.ts';

const YES = ['yes', 'y', 'true', '1'];
const NO = ['no', 'n', 'false', '0'];

export function answerVariable(name: string): string {
  return `FOUNDRY_ANSWER_${name.toUpperCase().replace(/[^A-Z0-9]/g, '_')}`;
}

/** The answers given ahead of time, by the caller or in the environment, each checked against its question. */
export function collectAnswers(
  questions: readonly Question[],
  given: Readonly<Record<string, Answer>>,
): Map<string, Answer> {
  const names = questions.map(({ name }) => name);
  // A prompt's full mark names it too.
  const byName = new Map(Object.entries(given).map(([mark, value]) => [mark.split(':').at(-1) ?? mark, value]));
  const unknown = [...byName.keys()].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new Problem(`No prompt has the mark "${unknown}". ${suggestNearest(unknown, names)}`, {
      advice:
        names.length > 0 ? `The prompts are: ${names.join(', ')}.` : 'There are no prompts here: leave the answer out.',
    });
  }
  return new Map(
    questions.flatMap((question) => {
      // CI systems set a variable that nobody filled in to the empty text.
      const value = byName.get(question.name) ?? (process.env[answerVariable(question.name)] || undefined);
      return value === undefined ? [] : [[question.name, checkAnswer(question, value)]];
    }),
  );
}

export function checkAnswer({ name, kind, choices }: Question, value: Answer): Answer {
  const text = String(value);
  if (kind === 'secret') keepSecret(text, answerVariable(name));
  if (kind === 'confirm' && [...YES, ...NO].includes(text.toLowerCase())) return YES.includes(text.toLowerCase());
  const valid = kind === 'confirm' ? ['yes', 'no'] : choices;
  if (!valid || valid.includes(text)) return text;
  throw new Problem(`"${text}" is no answer to the prompt "${name}". ${suggestNearest(text, valid)}`, {
    advice: `The choices are: ${valid.join(', ')}.`,
  });
}

/** The record that keeps an answer. A "no" is asked again, and so is anything with a secret in it. */
export function answerRecords({ name, kind }: Question, value: Answer): JournalRecord[] {
  const secret = kind === 'secret' || (kind === 'text' && mask(String(value)) !== value);
  return secret || value === false ? [] : [{ type: 'answer', name, value }];
}

export function answerText(answer: Answer): string {
  return typeof answer === 'string' ? answer : answer ? 'yes' : 'no';
}
