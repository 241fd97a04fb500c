import { type AST, getStaticTOMLValue, ParseError, parseTOML } from 'toml-eslint-parser';
import { DEEPEST_NESTING, LARGEST_TREE, nestedTooDeeply, notValid, tooLarge } from './broken-file.ts';
import type { FoundString } from './json.ts';
import type { TextFile } from './text-file.ts';

type KeyPath = FoundString['path'];

export interface TomlDocument {
  file: TextFile;
  data: Record<string, unknown>;
  /** Every string value, in the file's order. */
  strings: FoundString[];
}

// Strings and comments, whose brackets do not count; and what does.
const NESTING = /"""|'''|"(?:[^"\\\n]|\\.){0,2000}"|'[^'\n]*'|#.*|[[\]{}]/g;

/** Parses a file, or a stretch of it that is TOML by itself. Offsets are those of the whole file. */
export function parseToml(file: TextFile, start = 0, end = file.text.length): TomlDocument {
  if (end - start > LARGEST_TREE) throw tooLarge(file.path, end - start, LARGEST_TREE, 'TOML');
  const text = file.text.slice(start, end).replace(/\r(?!\n)/g, '\n');
  const tooDeep = offsetBeyondNesting(text);
  if (tooDeep !== undefined) throw nestedTooDeeply(file, start + tooDeep);
  let program: AST.TOMLProgram;
  try {
    program = parseTOML(text, { tomlVersion: '1.1' });
  } catch (error) {
    throw error instanceof ParseError ? notValid(file, start + error.index, 'TOML', error.message) : error;
  }
  const strings: FoundString[] = [];
  const visit = (node: AST.TOMLContentNode | AST.TOMLTable | AST.TOMLKeyValue, path: KeyPath): void => {
    if (path.length > DEEPEST_NESTING) throw nestedTooDeeply(file, start + node.range[0]);
    if (node.type === 'TOMLKeyValue') visit(node.value, [...path, ...getStaticTOMLValue(node.key)]);
    else if (node.type === 'TOMLTable' || node.type === 'TOMLInlineTable')
      for (const pair of node.body) visit(pair, path);
    else if (node.type === 'TOMLArray')
      for (const [index, item] of node.elements.entries()) visit(item, [...path, index]);
    else if (node.kind === 'string') {
      const quotes = node.multiline ? 3 : 1;
      strings.push({
        path,
        value: node.value,
        start: start + node.range[0] + quotes,
        end: start + node.range[1] - quotes,
      });
    }
  };
  for (const node of program.body[0].body) visit(node, node.type === 'TOMLTable' ? node.resolvedKey : []);
  return { file, data: getStaticTOMLValue(program), strings };
}

export function tomlString({ strings }: TomlDocument, ...keys: KeyPath): FoundString | undefined {
  return strings.find(({ path }) => path.length === keys.length && keys.every((key, index) => key === path[index]));
}

export function tomlValue({ data }: TomlDocument, ...keys: KeyPath): unknown {
  return keys.reduce<unknown>((value, key) => (value instanceof Object ? Reflect.get(value, key) : undefined), data);
}

/** The strings of an array; none where there is no array. */
export function tomlList(document: TomlDocument, ...keys: KeyPath): string[] {
  const value = tomlValue(document, ...keys);
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

/** Looks before the parser does, which would take long over such a file. */
function offsetBeyondNesting(text: string): number | undefined {
  const tokens = new RegExp(NESTING);
  let depth = 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    if (token === '"""' || token === "'''") {
      const close = text.indexOf(token, tokens.lastIndex);
      if (close < 0) return undefined;
      tokens.lastIndex = close + token.length;
    } else if (token === ']' || token === '}') depth--;
    else if ((token === '[' || token === '{') && ++depth > DEEPEST_NESTING) return match.index;
  }
  return undefined;
}
