import type { Writable } from 'node:stream';
import { confirm, password, select, text } from '@clack/prompts';
import type { Answer, Question } from '../engine/step.ts';
import { presentableText } from './screen.ts';

/** Asks on the terminal. Gives nothing after Ctrl-C or Escape. */
export async function askOnTerminal(
  question: Question,
  output: Writable,
  signal: AbortSignal,
): Promise<Answer | undefined> {
  const answer = await prompt(question, { message: presentableText(question.message), output, signal });
  // Left flowing, our stdin would take the keys meant for the next step.
  process.stdin.pause();
  return typeof answer === 'symbol' ? undefined : (answer ?? '');
}

function prompt(
  { kind, choices = [], hints, default: fallback }: Question,
  common: { message: string; output: Writable; signal: AbortSignal },
): Promise<Answer | symbol | undefined> {
  const preset = typeof fallback === 'string' ? fallback : undefined;
  switch (kind) {
    case 'confirm':
      return confirm({ ...common, initialValue: fallback !== false });
    case 'select': {
      // In the label, as a hint of the library's own would show only beside the current choice.
      const width = Math.max(...choices.map(({ length }) => length));
      const options = choices.map((value) => ({
        value,
        label: presentableText(hints?.[value] ? `${value.padEnd(width)}  ${hints[value]}` : value),
      }));
      return select({ ...common, options, initialValue: preset });
    }
    case 'text':
      return text({ ...common, defaultValue: preset, placeholder: preset });
    case 'secret':
      return password(common);
  }
}
