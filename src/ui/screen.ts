import picocolors from 'picocolors';
import { mapTexts } from '../system/json.ts';
import { mask } from '../system/secrets.ts';
import { inCi } from '../system/terminal.ts';
import { withoutEscapes } from '../system/words.ts';
import type { Writer } from '../system/writer.ts';

/** How text is laid out for one writer. */
export interface Look {
  paint: ReturnType<typeof picocolors.createColors>;
  /** A person is watching: symbols, a spinner and wrapped lines. Otherwise plain lines. */
  live: boolean;
  columns: number;
}

export function lookOf(writer: Writer, color: boolean): Look {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const live = writer.isTTY === true && TERM !== 'dumb' && !inCi();
  const forced = FORCE_COLOR !== undefined && !['0', 'false'].includes(FORCE_COLOR);
  return {
    paint: picocolors.createColors(color && !NO_COLOR && (live || forced)),
    live,
    columns: (live && writer.columns) || Number.POSITIVE_INFINITY,
  };
}

/** A copy of plain data that is fit to show: no secret, and nothing that would steer the terminal. */
export function presentable<Data>(data: Data): Data {
  return mapTexts(data, presentableText);
}

export function presentableText(text: string): string {
  return mask(withoutEscapes(text));
}

export function lines(rows: readonly string[]): string {
  return rows.map((row) => `${row}\n`).join('');
}
