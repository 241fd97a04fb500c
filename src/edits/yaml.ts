import { Composer, type CST, type Document, isAlias, isMap, isScalar, isSeq, Lexer, Parser, type Scalar } from 'yaml';
import { Problem, toProblem } from '../system/problem.ts';
import {
  DEEPEST_NESTING,
  LARGEST_TREE,
  mergeConflictIn,
  nestedTooDeeply,
  notValid,
  problemAt,
  repeatedKey,
  tooLarge,
} from './broken-file.ts';
import type { FoundString } from './json.ts';
import type { TextFile } from './text-file.ts';

type KeyPath = FoundString['path'];
type OnScalar = (scalar: Scalar.Parsed, path: KeyPath) => void;

/** A part of a file's text that is YAML by itself. */
interface Section {
  start: number;
  end: number;
}

const LARGEST_PARSED_WHOLE = 2 ** 18;
// Each takes up to 300 bytes of the heap. An ordinary file of 10 MiB has about 2 million.
const MOST_TOKENS = 5_000_000;

/** Reads a file of one YAML document. An empty one is `null`. */
export function parseYaml(file: TextFile): unknown {
  const [first, ...others] = parseDocuments(file, { start: 0, end: file.text.length }, () => {});
  const second = others.find(({ contents }) => contents && contents.range[1] > contents.range[0]);
  if (second) throw problemAt(file, second.range[0], 'a second YAML document starts here', 'Keep one document.');
  try {
    return first ? first.toJS() : null;
  } catch (error) {
    throw new Problem(`${file.path}: not usable YAML (${toProblem(error).message}).`, { advice: 'Use fewer aliases.' });
  }
}

/**
 * Every scalar whose key path is wanted, in all documents. A bare `1.0` is given as it is written, and an alias
 * leads to its anchor. Where all wanted paths start with one `topKey`, only that part of a large file is parsed.
 */
export function findYamlStrings(file: TextFile, wanted: (path: KeyPath) => boolean, topKey?: string): FoundString[] {
  const found: FoundString[] = [];
  for (const section of sectionsOf(file, topKey)) {
    parseDocuments(file, section, ({ source, type, range, value }, path) => {
      if (value === null || !wanted(path)) return;
      const [start, end] = [section.start + range[0], section.start + range[1]];
      if (type?.startsWith('BLOCK')) {
        const header = file.text.slice(start, end).search(/[\r\n]/);
        const body = file.text.slice(start + header, end);
        const from = end - body.trimStart().length;
        found.push({ path, value: source.trim(), start: from, end: from + body.trim().length });
      } else {
        const quote = type === 'PLAIN' ? 0 : 1;
        found.push({ path, value: source, start: start + quote, end: end - quote });
      }
    });
  }
  return found;
}

function sectionsOf(file: TextFile, topKey: string | undefined): Section[] {
  const whole = [{ start: 0, end: file.text.length }];
  if (topKey === undefined || file.text.length <= LARGEST_PARSED_WHOLE) return whole;
  const conflict = mergeConflictIn(file);
  if (conflict) throw conflict;
  const starts = [...file.text.matchAll(/^(?:[^\s#-]|---)/gm)].map(({ index }) => index);
  const parts = starts
    .map((start, index) => ({ start, end: starts[index + 1] ?? file.text.length }))
    .filter(({ start }) => file.text.startsWith(`${topKey}:`, start));
  const mayNeedRest = parts.some(({ start, end }) => /[:\-[,]\s+\*\w/.test(file.text.slice(start, end)));
  return parts.length === 0 || mayNeedRest ? whole : parts;
}

function parseDocuments(file: TextFile, section: Section, onScalar: OnScalar): Document.Parsed[] {
  // The library's own search for repeated keys takes quadratic time.
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'silent' });
  const documents = [...composer.compose(tokensOf(file, section))];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw notValid(file, section.start + error.pos[0], 'YAML', error.message);
  for (const { contents } of documents) walk(file, section.start, contents, onScalar);
  return documents;
}

function* tokensOf(file: TextFile, { start, end }: Section): Generator<CST.Token> {
  if (end - start > LARGEST_TREE) throw tooLarge(file.path, end - start, LARGEST_TREE, 'YAML');
  const parser = new Parser();
  let tokens = 0;
  for (const lexeme of new Lexer().lex(file.text.slice(start, end).replace(/\r(?!\n)/g, '\n'))) {
    if (++tokens > MOST_TOKENS) throw tooManyTokens(file, start + parser.offset);
    yield* parser.next(lexeme);
    // The stack also holds the document and the scalar at hand.
    if (parser.stack.length > DEEPEST_NESTING + 2) throw nestedTooDeeply(file, start + parser.offset);
  }
  yield* parser.end();
}

function tooManyTokens(file: TextFile, offset: number): Problem {
  const cause = `the YAML is too large, with more than ${MOST_TOKENS / 1e6} million tokens up to here`;
  return problemAt(file, offset, cause, 'Find its version with a `pattern`, which has no such limit.');
}

function walk(file: TextFile, base: number, root: unknown, onScalar: OnScalar): void {
  const anchors = new Map<string, unknown>();
  const visit = (node: unknown, path: KeyPath): void => {
    if (isAlias(node)) {
      const offset = base + (node.range?.[0] ?? 0);
      if (!anchors.has(node.source)) throw notValid(file, offset, 'YAML', `no anchor &${node.source} ends before it`);
      const target = anchors.get(node.source);
      if (isScalar(target)) onScalar(target as Scalar.Parsed, path);
    } else if (isScalar(node)) onScalar(node as Scalar.Parsed, path);
    else if (isSeq(node)) for (const [index, item] of node.items.entries()) visit(item, [...path, index]);
    else if (isMap(node)) {
      const keys = new Map<string, number>();
      for (const { key, value } of node.items) {
        const name = isScalar(key) ? (key.source ?? '') : String(key);
        const offset = base + ((key as Scalar | null)?.range?.[0] ?? 0);
        const first = keys.get(name);
        if (first !== undefined && name !== '<<') throw repeatedKey(file, name, first, offset);
        keys.set(name, offset);
        if (isScalar(key) && key.anchor) anchors.set(key.anchor, key);
        visit(value, [...path, name]);
      }
    }
    if ((isScalar(node) || isMap(node) || isSeq(node)) && node.anchor) anchors.set(node.anchor, node);
  };
  visit(root, []);
}
