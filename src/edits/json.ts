import { type JSONPath, type ParseErrorCode, parse, printParseErrorCode, visit } from 'jsonc-parser';
import { Problem } from '../system/problem.ts';
import type { Replacement, TextFile } from './text-file.ts';

/** A string value in a file: its key path, and where the text between its quotes lies. */
export interface FoundString {
  path: JSONPath;
  value: string;
  start: number;
  end: number;
}

const LENIENT = { allowTrailingComma: true };

/** Reads JSON as people save it, with comments and trailing commas. */
export function parseJson(file: TextFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch {
    findJsonStrings(file, () => false);
    return parse(file.text, [], LENIENT);
  }
}

/** Every string value whose key path is wanted, in one pass. */
export function findJsonStrings(file: TextFile, wanted: (path: JSONPath) => boolean): FoundString[] {
  const found: FoundString[] = [];
  const onLiteralValue = (
    value: unknown,
    offset: number,
    length: number,
    _line: number,
    _column: number,
    pathOf: () => JSONPath,
  ): void => {
    if (typeof value !== 'string') return;
    const path = pathOf();
    if (wanted(path)) found.push({ path, value, start: offset + 1, end: offset + length - 1 });
  };
  const onError = (code: ParseErrorCode, _offset: number, _length: number, line: number): never => {
    const cause = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new Problem(`${file.path}, line ${line + 1}: not valid JSON (${cause}).`, { advice: 'Mend that line.' });
  };
  visit(file.text, { onLiteralValue, onError }, LENIENT);
  return found;
}

export function replaceJsonString({ start, end }: FoundString, value: string): Replacement {
  return { start, end, text: JSON.stringify(value).slice(1, -1) };
}
