import { parse } from 'smol-toml';
import type { FoundString } from './json.ts';

type KeyPath = FoundString['path'];

/** An array or an inline table that is still open; at the bottom, the table of the last header. */
interface Container {
  path: KeyPath;
  /** In an array, the index of the current item. */
  index?: number;
}

interface Token {
  text: string;
  start: number;
}

/** Where each string value stands in a TOML text that is known to be valid. No parser of modest memory use tells that. */
export function locateTomlStrings(text: string, offset: number): FoundString[] {
  const strings: FoundString[] = [];
  const tableCounts = new Map<string, number>();
  const outer: Container[] = [];
  let current: Container = { path: [] };
  let keys: string[] = [];
  let headerBrackets = 0;
  let expectsKey = true;
  const valuePath = (): KeyPath => current.path.concat(current.index ?? keys);

  for (const { text: token, start } of tomlTokens(text)) {
    const isString = token[0] === '"' || token[0] === "'";
    if (token === '[' && expectsKey) headerBrackets++;
    else if (token === ']' && expectsKey) {
      if (headerBrackets > 0) current = { path: tablePath(keys, headerBrackets === 2, tableCounts) };
      [keys, headerBrackets] = [[], 0];
    } else if (token === '[' || token === '{') {
      outer.push(current);
      current = { path: valuePath(), index: token === '[' ? 0 : undefined };
      [keys, expectsKey] = [[], token === '{'];
    } else if (token === ']' || token === '}') {
      current = outer.pop() ?? current;
      expectsKey = false;
    } else if (token === ',' && current.index !== undefined) current.index++;
    else if (token === ',' || (token === '\n' && outer.length === 0)) [keys, expectsKey] = [[], true];
    else if (token === '=') expectsKey = false;
    else if (expectsKey && token !== '.' && token !== '\n') keys.push(isString ? stringValue(token) : token);
    else if (isString) {
      const quotes = quotesOf(token);
      const [from, to] = [offset + start + quotes, offset + start + token.length - quotes];
      strings.push({ path: valuePath(), value: stringValue(token), start: from, end: to });
    }
  }
  return strings;
}

/** Strings, bare words, punctuation and line ends, without comments. It ends early at a string that is not closed. */
export function* tomlTokens(text: string): Generator<Token> {
  const pattern = /"""|'''|#[^\n]*|["'[\]{}=,.\n]|[^\s"'#[\]{}=,.]+/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { 0: opening, index: start } = match;
    if (opening[0] === '"' || opening[0] === "'") {
      pattern.lastIndex = stringEnd(text, start, opening);
      if (pattern.lastIndex > text.length) return;
    }
    if (opening[0] !== '#') yield { text: text.slice(start, pattern.lastIndex), start };
  }
}

function stringEnd(text: string, start: number, quotes: string): number {
  let end = start + quotes.length;
  while (end < text.length && !text.startsWith(quotes, end)) end += quotes[0] === '"' && text[end] === '\\' ? 2 : 1;
  end += quotes.length;
  // A multi-line string may end in quotes of its own.
  while (quotes.length === 3 && text[end] === quotes[0]) end++;
  return end;
}

function quotesOf(token: string): number {
  return token.startsWith('"""') || token.startsWith("'''") ? 3 : 1;
}

function stringValue(token: string): string {
  if (quotesOf(token) === 1 && !token.includes('\\')) return token.slice(1, -1);
  return String(parse(`value = ${token}`).value).replaceAll('\r\n', quotesOf(token) === 3 ? '\n' : '\r\n');
}

/** A header's path, with the index of the latest table after each name that is an array of tables. */
function tablePath(keys: readonly string[], isArrayItem: boolean, counts: Map<string, number>): KeyPath {
  const path: KeyPath = [];
  for (const [position, key] of keys.entries()) {
    path.push(key);
    const name = JSON.stringify(path);
    if (isArrayItem && position === keys.length - 1) counts.set(name, (counts.get(name) ?? 0) + 1);
    const count = counts.get(name);
    if (count !== undefined) path.push(count - 1);
  }
  return path;
}
