import { parse, TomlError } from 'smol-toml';
import { once } from '../system/once.ts';
import { DEEPEST_NESTING, LARGEST_TREE, nestedTooDeeply, notValid, tooLarge } from './broken-file.ts';
import type { FoundString } from './json.ts';
import type { TextFile } from './text-file.ts';
import { locateTomlStrings, tomlTokens } from './toml-strings.ts';

type KeyPath = FoundString['path'];

export interface TomlDocument {
  file: TextFile;
  data: Record<string, unknown>;
  /** Every string value, in the file's order. */
  readonly strings: FoundString[];
}

/** Parses a file, or a part of it that is TOML by itself. Offsets are those of the whole file. */
export function parseToml(file: TextFile, start = 0, end = file.text.length): TomlDocument {
  if (end - start > LARGEST_TREE) throw tooLarge(file.path, end - start, LARGEST_TREE, 'TOML');
  const text = file.text.slice(start, end).replace(/\r(?!\n)/g, '\n');
  const tooDeep = offsetBeyondNesting(text);
  if (tooDeep !== undefined) throw nestedTooDeeply(file, start + tooDeep);
  try {
    const data = parse(text, { integersAsBigInt: 'asNeeded' });
    const strings = once(() => locateTomlStrings(text, start));
    return {
      file,
      data,
      get strings() {
        return strings();
      },
    };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the file, which may hold a secret.
    const cause = error.message.replace(/^Invalid TOML document: |\n.*/gs, '');
    const lineStart = text.split('\n', error.line - 1).reduce((offset, line) => offset + line.length + 1, start);
    throw notValid(file, lineStart, 'TOML', cause);
  }
}

export function tomlString({ strings }: TomlDocument, ...keys: KeyPath): FoundString | undefined {
  return strings.find(({ path }) => path.length === keys.length && keys.every((key, index) => key === path[index]));
}

export function tomlValue({ data }: TomlDocument, ...keys: KeyPath): unknown {
  return keys.reduce<unknown>(
    (value, key) => (typeof value === 'object' && value ? Reflect.get(value, key) : undefined),
    data,
  );
}

/** The strings of an array; none where there is no array. */
export function tomlList(document: TomlDocument, ...keys: KeyPath): string[] {
  const value = tomlValue(document, ...keys);
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

/** Brackets and the dots of a key both nest. */
function offsetBeyondNesting(text: string): number | undefined {
  let brackets = 0;
  let dots = 0;
  for (const { text: token, start } of tomlTokens(text)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets--;
    else if (token === '.') dots++;
    else if (token === '\n' || token === ',') dots = 0;
    if (brackets + dots > DEEPEST_NESTING) return start;
  }
  return undefined;
}
