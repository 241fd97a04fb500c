import { isRecord } from '../system/json.ts';
import { withoutEscapes } from '../system/words.ts';

const WIDTH = 120;
const INDENT = '  ';

/** Detected options as JSON, with their evidence as comments. An entry with no options is written as its type. */
export function configText(content: unknown): string {
  return `${linesOf(content, '').join('\n')}\n`;
}

function linesOf(value: unknown, indent: string, label = ''): string[] {
  const own = isRecord(value) ? comments(value['//'], indent) : [];
  const flat = `${indent}${label}${oneLine(value)}`;
  const isShort =
    flat.length < WIDTH || (isRecord(value) && Object.values(value).every((each) => typeof each !== 'object'));
  if (typeof value !== 'object' || (isShort && !hasInnerComment(value))) return [...own, flat];
  const inner = indent + INDENT;
  const items = Array.isArray(value)
    ? value.map((item) => linesOf(item, inner))
    : pairsOf(value).map(([key, item]) => [
        ...comments(isRecord(value) && value[`//${key}`], inner),
        ...linesOf(item, inner, `${JSON.stringify(key)}: `),
      ]);
  const body = items.flatMap((lines, index) => (index < items.length - 1 ? lines.with(-1, `${lines.at(-1)},`) : lines));
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return [...own, `${indent}${label}${open}`, ...body, `${indent}${close}`];
}

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const pairs = pairsOf(value);
  if (pairs.length === 1 && typeof value.type === 'string') return JSON.stringify(value.type);
  return `{ ${pairs.map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`).join(', ')} }`;
}

function hasInnerComment(value: unknown): boolean {
  return /"\/\/[^"]*":"/.test(JSON.stringify(isRecord(value) ? { ...value, '//': undefined } : value));
}

function pairsOf(value: unknown): [string, unknown][] {
  return Object.entries(value ?? {}).filter(([key, item]) => !key.startsWith('//') && item !== undefined);
}

function comments(text: unknown, indent: string): string[] {
  if (typeof text !== 'string') return [];
  return withoutEscapes(text)
    .split(/[\n\u2028\u2029]/)
    .map((line) => `${indent}// ${line}`);
}
