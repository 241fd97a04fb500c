import type { Replacement, TextFile } from '../../../../edits/text-file.ts';

export interface Line {
  /** The keys that lead to it, without their quotes. */
  path: string[];
  /** Each spans its quotes, and its text is without them. */
  key: Replacement;
  value: Replacement;
}

const PAIR = /^( *)(\? )?("[^"\r\n]*"|'[^'\r\n]*'|[^\s#'"](?:[^:\r\n]|:(?=\S))*)(?::(?: +([^\r\n]*))?)?$/gm;

/**
 * The keys of a lock file in YAML. Programs write these, a key a line and two spaces a level, and they grow to
 * sizes at which a real parser takes minutes.
 */
export function outline({ text }: TextFile): Line[] {
  let path: string[] = [];
  return Array.from(
    text.matchAll(PAIR),
    ({ 0: line, 1: indent = '', 2: mark = '', 3: key = '', 4: value = '', index }) => {
      const keySpan = span(key, index + indent.length + mark.length);
      // Yarn writes a very long key after "? ", and its colon on the next line.
      if (key !== ':') path = [...path.slice(0, indent.length / 2), keySpan.text];
      return { path, key: keySpan, value: span(value, index + line.length - value.length) };
    },
  );
}

function span(written: string, start: number): Replacement {
  return { start, end: start + written.length, text: written.replace(/^(["'])(.*)\1$/, '$2') };
}
