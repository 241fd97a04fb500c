import { answerVariable, checkAnswer } from '../../engine/answers.ts';
import type { Answer, Question, Step } from '../../engine/step.ts';
import { suggestNearest } from '../../system/nearest.ts';
import { Problem } from '../../system/problem.ts';

type Conditional = Pick<Step, 'mark' | 'when' | 'question'>;

/** Refuses a `when` that could never hold, and spells each of its values as the answer will be spelled. */
export function checkConditions<Placed extends Conditional>(steps: readonly Placed[]): Placed[] {
  const names = steps.flatMap(({ question }) => question?.name ?? []);
  const asked = new Map<string, Question>();
  return steps.map((step) => {
    const when = Object.entries(step.when ?? {}).map(([name, wanted]) => {
      const question = asked.get(name);
      if (!question) throw unaskedPrompt(step.mark, name, names);
      return [name, [wanted].flat().map((value) => possibleAnswer(step.mark, question, value))];
    });
    if (step.question) {
      const { name } = step.question;
      if ([...asked.keys()].some((other) => answerVariable(other) === answerVariable(name))) {
        throw new Problem(`Two prompts have the mark "${name}".`, { advice: 'Give each of them a mark of its own.' });
      }
      asked.set(name, step.question);
    }
    return step.when ? { ...step, when: Object.fromEntries(when) } : step;
  });
}

function unaskedPrompt(mark: string, name: string, names: readonly string[]): Problem {
  if (names.includes(name)) {
    return new Problem(`${mark} has a "when" on the prompt "${name}", which is asked only after it.`, {
      advice: 'Move the prompt up, or give it an earlier "phase".',
    });
  }
  return new Problem(`${mark} has a "when" on "${name}", and no prompt has that mark. ${suggestNearest(name, names)}`, {
    advice: 'Name the mark of an earlier prompt there.',
  });
}

function possibleAnswer(mark: string, question: Question, value: Answer): Answer {
  const answer = checkAnswer(question, value);
  if (answer !== false) return answer;
  throw new Problem(`${mark} waits for a "no" to "${question.name}", but a "no" pauses the release.`, {
    advice: 'Make that prompt a select with two choices.',
  });
}
