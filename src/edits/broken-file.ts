import { Problem } from '../system/problem.ts';

/** Real files nest a few dozen levels at most; the parsers recurse, and would overflow the stack at a few thousand. */
export const DEEPEST_NESTING = 200;
const MEBIBYTE = 2 ** 20;
/** Parsed YAML and TOML can take a hundred times the text's size. Of a lock file, only our own part is parsed. */
export const LARGEST_TREE = 10 * MEBIBYTE;
/** For JSON that becomes objects whole. A search for one key, as in a lock file, has only the next limit. */
export const LARGEST_PARSED_JSON = 64 * MEBIBYTE;
export const LARGEST_FILE = 256 * MEBIBYTE;

interface Source {
  path: string;
  text: string;
}

/** The failure that names a file, the line at this offset of its text, and the cause. */
export function problemAt(file: Source, offset: number, cause: string, advice = 'Fix that line.'): Problem {
  return new Problem(`${file.path}, line ${lineAt(file.text, offset)}: ${cause}.`, { advice });
}

export function notValid(file: Source, offset: number, format: string, cause: string): Problem {
  const lowered = cause.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase()).replace(/\.$/, '');
  return mergeConflictIn(file) ?? problemAt(file, offset, `not valid ${format} (${lowered})`);
}

export function mergeConflictIn(file: Source): Problem | undefined {
  const offset = file.text.search(/^<{7} /m);
  return offset < 0 ? undefined : problemAt(file, offset, 'a merge conflict starts here', 'Resolve it.');
}

export function nestedTooDeeply(file: Source, offset: number): Problem {
  return problemAt(file, offset, `nested more than ${DEEPEST_NESTING} levels deep`, 'Flatten the file.');
}

export function repeatedKey(file: Source, key: string, first: number, second: number): Problem {
  const cause = `the key "${key}" is already on line ${lineAt(file.text, first)}`;
  return problemAt(file, second, cause, 'Remove one of the two.');
}

export function tooLarge(path: string, size: number, limit: number, kind: string): Problem {
  const sizes = `${Math.ceil(size / MEBIBYTE)} MiB, and the limit for ${kind} is ${limit / MEBIBYTE} MiB`;
  return new Problem(`${path} is too large: it has ${sizes}.`, {
    advice: 'Make sure that it is the right file. If so, edit it with a `customCommand`.',
  });
}

export function lineAt(text: string, offset: number): number {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) line++;
  return line;
}
