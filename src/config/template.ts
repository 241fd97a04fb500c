import * as v from 'valibot';
import { withSuggestion } from '../system/nearest.ts';

const PLACEHOLDER = /\{([A-Za-z][\w-]*)\}/g;

/** The validator of a text that may hold these `{placeholders}`. */
export function templateSchema(names: readonly string[]): v.GenericSchema<string> {
  const unknownIn = (text: string): string | undefined =>
    [...text.matchAll(PLACEHOLDER)].map((match) => match[1] ?? '').find((name) => !names.includes(name));
  return v.pipe(
    v.string(),
    v.nonEmpty('expected a text that is not empty'),
    v.check(
      (text) => unknownIn(text) === undefined,
      ({ input }) => {
        const unknown = unknownIn(input) ?? '';
        const expected = names.map((name) => `{${name}}`).join(', ');
        return `${withSuggestion(`unknown placeholder {${unknown}}.`, unknown, names)} Expected one of: ${expected}.`;
      },
    ),
  );
}

export function fillTemplate(template: string, values: Readonly<Record<string, string | undefined>>): string {
  return template.replace(PLACEHOLDER, (_whole, name: string) => values[name] ?? '');
}
