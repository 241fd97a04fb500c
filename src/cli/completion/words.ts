const WORD = /(?:[^\s'"\\]|\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?)+/gs;
const QUOTED = /\\(.?)|'([^']*)'?|"((?:[^"\\]|\\.?)*)"?/gs;

/** The words of a half-typed line, without their quotes. The last is the one at the cursor, and may be empty. */
export function splitLine(line: string): string[] {
  // A stand-in for the cursor either ends the last word or starts a new one.
  const words = (`${line}\0`.match(WORD) ?? []).map(unquote);
  return words.with(-1, words.at(-1)?.slice(0, -1) ?? '');
}

/** bash also breaks words at `:`, `=` and `@`, and replaces only the last piece. This is the part that it keeps. */
export function keptByShell(word: string, piece: string | undefined): string {
  if (piece === undefined || !word.endsWith(piece)) return '';
  const kept = /^[:=]+$/.test(piece) ? word : word.slice(0, word.length - piece.length);
  return /[:=@]$/.test(kept) ? kept : '';
}

function unquote(word: string): string {
  return word.replace(
    QUOTED,
    (_whole, escaped?: string, single?: string, double?: string) =>
      escaped ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? '',
  );
}
