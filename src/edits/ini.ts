import { repeatedKey } from './broken-file.ts';
import type { FoundString } from './json.ts';
import type { TextFile } from './text-file.ts';

/** The value of `key` in `[section]`, as Python's configparser reads setup.cfg and .pypirc. It may span lines. */
export function findIniValue(file: TextFile, section: string, key: string): FoundString | undefined {
  let found: FoundString | undefined;
  let current: string | undefined;
  let open: { indent: number; isWanted: boolean } | undefined;
  for (const { 0: line, index } of file.text.matchAll(/[^\r\n]+/g)) {
    const indent = line.search(/\S/);
    if (indent < 0 || /[#;]/.test(line.charAt(indent))) continue;
    const content = line.trim();
    const end = index + indent + content.length;
    if (open && indent > open.indent) {
      if (open.isWanted && found) {
        const start = found.value === '' ? index + indent : found.start;
        found = { ...found, value: `${found.value}\n${content}`.trim(), start, end };
      }
      continue;
    }
    const header = content.match(/^\[(.+)\]/)?.[1];
    current = header ?? current;
    const separator = header === undefined ? content.search(/[=:]/) : -1;
    const isWanted = separator > 0 && current === section && content.slice(0, separator).trim().toLowerCase() === key;
    open = header === undefined ? { indent, isWanted } : undefined;
    if (!isWanted) continue;
    if (found) throw repeatedKey(file, key, found.start, index);
    const value = content.slice(separator + 1).trim();
    found = { path: [section, key], value, start: end - value.length, end };
  }
  return found;
}
