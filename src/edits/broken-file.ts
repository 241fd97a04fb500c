import { Problem } from '../system/problem.ts';

/** Real files nest a few dozen levels at most; the parsers recurse, and would overflow the stack at a few thousand. */
export const DEEPEST_NESTING = 200;

interface Source {
  path: string;
  text: string;
}

/** The failure that names a file, the line at this offset of its text, and the cause. */
export function problemAt(file: Source, offset: number, cause: string, advice = 'Mend that line.'): Problem {
  return new Problem(`${file.path}, line ${lineAt(file.text, offset)}: ${cause}.`, { advice });
}

export function nestedTooDeeply(file: Source, offset: number): Problem {
  return problemAt(file, offset, `nested more than ${DEEPEST_NESTING} levels deep`, 'Flatten the file.');
}

export function repeatedKey(file: Source, key: string, first: number, second: number): Problem {
  const cause = `the key "${key}" is already on line ${lineAt(file.text, first)}`;
  return problemAt(file, second, cause, 'Remove one of the two.');
}

export function lineAt(text: string, offset: number): number {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) line++;
  return line;
}
