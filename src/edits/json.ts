import { type JSONPath, parse, printParseErrorCode, visit } from 'jsonc-parser';
import {
  DEEPEST_NESTING,
  LARGEST_PARSED_JSON,
  nestedTooDeeply,
  notValid,
  repeatedKey,
  tooLarge,
} from './broken-file.ts';
import type { Replacement, TextFile } from './text-file.ts';

/** A string value in a file: its key path, and where the text between its quotes lies. */
export interface FoundString {
  path: JSONPath;
  value: string;
  start: number;
  end: number;
}

interface Repeat {
  path: JSONPath;
  key: string;
  first: number;
  second: number;
}

interface ScanOptions {
  wanted?(path: JSONPath): boolean;
  /** Whether `onRepeat` is told where an object has this key twice. */
  watches?(key: string): boolean;
  onRepeat?(repeat: Repeat): void;
}

const LENIENT = { allowTrailingComma: true };
// People repeat these keys on purpose, where comments are not allowed.
const COMMENT_KEY = /^(\/\/|#|[_$]*comments?_*$)/i;

/** Reads JSON as people save it, with comments and trailing commas. A repeated key is refused. */
export function parseJson(file: TextFile): unknown {
  const { length } = file.text;
  if (length > LARGEST_PARSED_JSON) throw tooLarge(file.path, length, LARGEST_PARSED_JSON, 'a JSON manifest or config');
  scan(file, {
    watches: (key) => !COMMENT_KEY.test(key),
    onRepeat({ key, first, second }): never {
      throw repeatedKey(file, key, first, second);
    },
  });
  try {
    return JSON.parse(file.text);
  } catch {
    return parse(file.text, [], LENIENT);
  }
}

/** Every string value whose key path is wanted. A repeated key is refused only on the way to one. */
export function findJsonStrings(file: TextFile, wanted: (path: JSONPath) => boolean): FoundString[] {
  const repeats = new Map<string, Repeat>();
  // A large file has too many keys to remember, so a first pass finds those that matter.
  const keys = file.text.length > LARGEST_PARSED_JSON && new Set(scan(file, { wanted }).flatMap(({ path }) => path));
  const found = scan(file, {
    wanted,
    watches: (key) => !keys || keys.has(key),
    onRepeat: (repeat) => repeats.set(JSON.stringify(repeat.path), repeat),
  });
  for (const { path } of repeats.size > 0 ? found : []) {
    const repeat = path.map((_key, index) => repeats.get(JSON.stringify(path.slice(0, index + 1)))).find(Boolean);
    if (repeat) throw repeatedKey(file, repeat.key, repeat.first, repeat.second);
  }
  return found;
}

export function replaceJsonString({ start, end }: FoundString, value: string): Replacement {
  return { start, end, text: JSON.stringify(value).slice(1, -1) };
}

function scan(file: TextFile, { wanted, watches, onRepeat }: ScanOptions): FoundString[] {
  const found: FoundString[] = [];
  // For each open object or array, where each of its keys stands.
  const open: Map<string, number>[] = [];
  const enter = (offset: number): void => {
    if (open.push(new Map()) > DEEPEST_NESTING) throw nestedTooDeeply(file, offset);
  };
  const leave = (): void => void open.pop();
  visit(
    file.text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, offset, _length, _line, _column, pathOf): void {
        if (!watches?.(key)) return;
        const first = open.at(-1)?.get(key);
        if (first === undefined) open.at(-1)?.set(key, offset);
        else onRepeat?.({ path: [...pathOf(), key], key, first, second: offset });
      },
      onLiteralValue(value: unknown, offset, length, _line, _column, pathOf): void {
        if (!wanted || typeof value !== 'string') return;
        const path = pathOf();
        if (wanted(path)) found.push({ path, value, start: offset + 1, end: offset + length - 1 });
      },
      onError(code, offset, length): never {
        const words = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        const seen = printParseErrorCode(code) === 'InvalidSymbol' && length > 0 ? ` ${symbolAt(file, offset)}` : '';
        throw notValid(file, offset, 'JSON', /\S/.test(file.text) ? words + seen : 'the file is empty');
      },
    },
    LENIENT,
  );
  return found;
}

/** Only its first character, since the rest may be a secret. One that cannot be seen is given by number. */
function symbolAt({ text }: TextFile, offset: number): string {
  const point = text.codePointAt(offset) ?? 0;
  const symbol = String.fromCodePoint(point);
  return /[\p{C}\p{Z}]/u.test(symbol) ? `U+${point.toString(16).toUpperCase().padStart(4, '0')}` : `\`${symbol}\``;
}
