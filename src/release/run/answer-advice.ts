import { answerVariable } from '../../engine/answers.ts';
import type { Question } from '../../engine/step.ts';
import { describeWithVariable, quoteWord } from '../../system/command.ts';

/** The exact commands that go on from an unanswered prompt, one for each answer. */
export function answerByFlag(question: Question, until: string | undefined): string {
  const resume = `foundry resume${until ? ` --until ${quoteWord(until)}` : ''}`;
  // On the command line, a secret would show in the list of processes.
  if (question.kind === 'secret') return answerByVariable(question, resume);
  return advise(
    question,
    (value) =>
      `${resume} --answer ${value === undefined ? `${question.name}=<text>` : quoteWord(`${question.name}=${value}`)}`,
  );
}

export function answerByVariable(question: Question, command: string): string {
  const { name, kind } = question;
  return advise(question, (value) => describeWithVariable(answerVariable(name), value ?? `<${kind}>`, command));
}

function advise({ kind, choices }: Question, commandFor: (value: string | undefined) => string): string {
  const commands = ((kind === 'confirm' ? ['yes'] : choices) ?? [undefined]).map((value) => `  ${commandFor(value)}`);
  return [`To go on, run${commands.length > 1 ? ' one of these' : ''}:`, ...commands].join('\n');
}
