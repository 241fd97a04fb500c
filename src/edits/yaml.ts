import { type Document, isAlias, isMap, isScalar, isSeq, parseAllDocuments, type Scalar } from 'yaml';
import { problemAt } from './broken-file.ts';
import type { FoundString } from './json.ts';
import type { TextFile } from './text-file.ts';

type KeyPath = FoundString['path'];

/** Reads a file of one YAML document. An empty one is `null`. */
export function parseYaml(file: TextFile): unknown {
  const [first, second] = parseDocuments(file);
  if (second) throw problemAt(file, second.range[0], 'a second YAML document starts here', 'Keep one document.');
  return first ? first.toJS() : null;
}

/** Every scalar whose key path is wanted, in all documents. A bare `1.0` is given as it is written. */
export function findYamlStrings(file: TextFile, wanted: (path: KeyPath) => boolean): FoundString[] {
  const found: FoundString[] = [];
  for (const document of parseDocuments(file)) {
    const visit = (node: unknown, path: KeyPath): void => {
      if (isMap(node)) for (const { key, value } of node.items) visit(value, [...path, String(key)]);
      else if (isSeq(node)) for (const [index, item] of node.items.entries()) visit(item, [...path, index]);
      else if (wanted(path)) {
        const scalar = isAlias(node) ? node.resolve(document) : node;
        if (isScalar(scalar) && scalar.value !== null) found.push(locate(scalar as Scalar.Parsed, path));
      }
    };
    visit(document.contents, []);
  }
  return found;
}

function locate({ source, type, range: [start, end] }: Scalar.Parsed, path: KeyPath): FoundString {
  const quote = type === 'PLAIN' ? 0 : 1;
  return { path, value: source, start: start + quote, end: end - quote };
}

function parseDocuments(file: TextFile): Document.Parsed[] {
  const documents = parseAllDocuments(file.text, { prettyErrors: false, merge: true });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw problemAt(file, error.pos[0], `not valid YAML (${error.message})`);
  return documents;
}
