import { shortCommit } from '../../git/refs.ts';
import type { Change } from '../../notes/change.ts';
import { count, withoutEscapes } from '../../system/words.ts';
import type { Suggestion } from '../bump.ts';

/** Why a version that the files hold already is released. */
export const NOT_RELEASED_YET = 'not released yet';

const WIDEST_SUBJECT = 64;

/** "2 features". */
export function describeSuggestion({ kind, deciding }: Suggestion): string {
  return kind === 'fix' && deciding.length > 1 ? `${deciding.length} fixes` : count(deciding.length, kind);
}

export function since(tag: string | undefined): string {
  return tag === undefined ? 'so far' : `since ${tag}`;
}

/** The first few commits, a line each. */
export function listCommits(changes: readonly Change[], most: number): string[] {
  const shown = changes.slice(0, changes.length > most ? most - 1 : most);
  const lines = shown.map(({ hash, subject }) => {
    const letters = [...withoutEscapes(subject)];
    const text = letters.length > WIDEST_SUBJECT ? [...letters.slice(0, WIDEST_SUBJECT - 1), '…'] : letters;
    return `  ${shortCommit(hash)} ${text.join('')}`;
  });
  return shown.length < changes.length ? [...lines, `  and ${changes.length - shown.length} more`] : lines;
}
