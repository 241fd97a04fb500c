import { problemAt } from '../../edits/broken-file.ts';
import type { FoundString } from '../../edits/json.ts';
import type { TextFile } from '../../edits/text-file.ts';

const MARKUP =
  /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|<[?!][^<>]*>|<(\/?)([^\s<>/!?]+)(?:"[^"]*"|'[^']*'|[^<>"'])*>/g;

/** The text of each element that has no child, under the names of the elements around it. */
export function findXmlTexts(file: TextFile): FoundString[] {
  const found: FoundString[] = [];
  const path: string[] = [];
  let textStart: number | undefined;
  for (const { 0: markup, 1: isClosing, 2: name, index } of file.text.matchAll(MARKUP)) {
    const text = textStart === undefined ? '' : file.text.slice(textStart, index);
    const value = text.trim();
    const start = index - text.trimStart().length;
    if (value !== '' && (isClosing || name === undefined)) {
      found.push({ path: [...path], value, start, end: start + value.length });
    }
    textStart = undefined;
    if (name === undefined || markup.endsWith('/>')) continue;
    if (!isClosing) {
      path.push(name);
      textStart = index + markup.length;
    } else if (path.pop() !== name) throw problemAt(file, index, `</${name}> closes no <${name}>`, 'Fix the XML.');
  }
  return found;
}
