import * as v from 'valibot';
import { PHASES } from '../../config/phases.ts';
import { answerText } from '../../engine/answers.ts';
import type { Question } from '../../engine/step.ts';
import type { Plugin } from '../kit/plugin.ts';

const fields = v.strictObject({
  message: v.pipe(v.string(), v.nonEmpty('expected the question to ask'), v.description('The question.')),
  phase: v.optional(v.pipe(v.picklist(PHASES), v.description('The phase in which it is asked.')), 'update-files'),
  kind: v.optional(
    v.pipe(
      v.picklist(['confirm', 'select', 'text', 'secret']),
      v.description('By default "select" with choices, else "confirm".'),
    ),
  ),
  choices: v.optional(
    v.pipe(v.array(v.string()), v.nonEmpty('expected at least one choice'), v.description('The answers to a select.')),
  ),
  default: v.optional(v.pipe(v.union([v.string(), v.boolean()]), v.description('The answer that --yes takes.'))),
});

type Options = v.InferOutput<typeof fields>;

export const plugin: Plugin<Options> = {
  options: v.pipe(
    fields,
    v.check(
      (options) => (kindOf(options) === 'select') === (options.choices !== undefined),
      'expected "choices" with a select, and with no other kind',
    ),
    v.check(
      hasFittingDefault,
      'expected a "default" that is one of the choices, true or false for a confirm, a text for a text, and none for a secret',
    ),
  ),
  async plan(options, { name }) {
    const question: Question = {
      name,
      kind: kindOf(options),
      message: options.message,
      choices: options.choices,
      default: options.default,
    };
    return {
      steps: [
        {
          phase: options.phase,
          title: options.message,
          question,
          run: async ({ answers }) => (question.kind === 'secret' ? 'answered' : answerText(answers[name] ?? '')),
        },
      ],
    };
  },
};

function kindOf({ kind, choices }: Options): Question['kind'] {
  return kind ?? (choices ? 'select' : 'confirm');
}

function hasFittingDefault(options: Options): boolean {
  const { default: fallback, choices } = options;
  if (fallback === undefined) return true;
  if (kindOf(options) === 'confirm') return typeof fallback === 'boolean';
  return kindOf(options) !== 'secret' && typeof fallback === 'string' && (choices?.includes(fallback) ?? true);
}
