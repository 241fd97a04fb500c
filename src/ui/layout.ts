import { stripVTControlCharacters } from 'node:util';
import type { Look } from './screen.ts';

const NARROWEST_TEXT = 24;

/** Sets `text` after `lead`, with its further lines hanging below its start. Lines break at spaces, outside backticks. */
export function hang(lead: string, text: string, { columns }: Look): string {
  const indent = widthOf(lead);
  const room = Math.max(columns - indent - 1, NARROWEST_TEXT);
  // An indented line is a command or a quotation, which must stay whole.
  const broken = text
    .split('\n')
    .flatMap((line) => (line.length <= room || line.startsWith(' ') ? [line] : wrap(line, room)));
  return (lead + broken.join(`\n${' '.repeat(indent)}`)).replace(/ +$/gm, '');
}

/** Rows as aligned columns; the last one hangs. */
export function table(rows: readonly (readonly string[])[], look: Look): string[] {
  const widths = (rows[0] ?? []).map((_cell, column) =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? '')), 0),
  );
  return rows.map((row) => {
    const cells = row.slice(0, -1).map((cell, column) => cell + ' '.repeat((widths[column] ?? 0) - widthOf(cell) + 3));
    return hang(`  ${cells.join('')}`, row.at(-1) ?? '', look);
  });
}

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  return ms < 60_000 ? `${(ms / 1000).toFixed(1)} s` : `${Math.floor(ms / 60_000)} min ${Math.floor(ms / 1000) % 60} s`;
}

function wrap(line: string, room: number): string[] {
  const wrapped: string[] = [];
  for (const word of line.match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = wrapped.at(-1);
    if (last !== undefined && widthOf(last) + 1 + widthOf(word) <= room)
      wrapped[wrapped.length - 1] = `${last} ${word}`;
    else wrapped.push(word);
  }
  return wrapped;
}

function widthOf(text: string): number {
  return (text.includes('\x1b') ? stripVTControlCharacters(text) : text).length;
}
