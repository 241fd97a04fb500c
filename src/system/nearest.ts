import { closest } from 'fastest-levenshtein';

/** "Did you mean …?" with the nearest valid name, or nothing where there are no names. */
export function suggestNearest(wrong: string, valid: readonly string[]): string {
  return valid.length === 0 ? '' : `Did you mean "${closest(wrong, valid)}"?`;
}
