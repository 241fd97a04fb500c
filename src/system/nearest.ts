import { distance } from 'fastest-levenshtein';

const SHORTEST_ABBREVIATION = 3;

/** The valid name that `wrong` is probably a typo or an abbreviation of. */
export function nearestName(wrong: string, valid: readonly string[]): string | undefined {
  const typed = wrong.toLowerCase();
  return valid
    .map((name) => ({ name, edits: editsBetween(typed, name.toLowerCase()) }))
    .filter(({ name, edits }) => edits <= mostTyposIn(typed) || isAbbreviation(typed, name.toLowerCase()))
    .sort((one, other) => one.edits - other.edits)[0]?.name;
}

/** "Did you mean …?", or nothing where no valid name is near. */
export function suggestNearest(wrong: string, valid: readonly string[]): string {
  const name = nearestName(wrong, valid);
  return name === undefined ? '' : `Did you mean "${name}"?`;
}

/** The sentence, followed by a suggestion where there is one. */
export function withSuggestion(sentence: string, wrong: string, valid: readonly string[]): string {
  return `${sentence} ${suggestNearest(wrong, valid)}`.trimEnd();
}

function mostTyposIn(typed: string): number {
  return Math.min(3, Math.floor(typed.length / 3));
}

/** Two swapped letters count as one edit. */
function editsBetween(typed: string, name: string): number {
  const edits = distance(typed, name);
  const sorted = (word: string): string => [...word].sort().join('');
  return edits === 2 && sorted(typed) === sorted(name) ? 1 : edits;
}

/** The start of a name, or the last part of one such as `@scope/core`. */
function isAbbreviation(typed: string, name: string): boolean {
  return typed.length >= SHORTEST_ABBREVIATION && (name.startsWith(typed) || name.split(/[/:]/).at(-1) === typed);
}
