import { structuredPatch } from 'diff';
import { changedRegions, isSmall } from './changed-regions.ts';
import { decode, detectEncoding } from './encoding.ts';
import type { FileEdit } from './file-edit.ts';

interface View {
  /** One character for each byte where that is possible: Node keeps such a text outside the heap. */
  text: string;
  readable(start: number, end: number): string;
  /** For offsets in rising order. */
  linesBefore(offset: number): number;
}

const OPTIONS = { context: 2, timeout: 5000 };
const MOST_HUNKS = 10_000;

/** The edit as the hunks of a unified diff. */
export function diffEdit({ before, after }: FileEdit): string {
  const [base, edited] = [viewOf(before ?? Buffer.alloc(0)), viewOf(after)];
  const hunks: string[] = [];
  for (const region of changedRegions(base.text, edited.text)) {
    const { start, end, editedStart, editedEnd } = region;
    const [oldOffset, newOffset] = [base.linesBefore(start), edited.linesBefore(editedStart)];
    const patch =
      isSmall(region) &&
      hunks.length < MOST_HUNKS &&
      structuredPatch('', '', base.readable(start, end), edited.readable(editedStart, editedEnd), '', '', OPTIONS);
    if (!patch) return [...hunks, `\\ From line ${oldOffset + 1} on, there are too many changes to show`].join('\n');
    for (const { oldStart, oldLines, newStart, newLines, lines } of patch.hunks) {
      // Where a region ends inside a long line, the file does not lack its last newline.
      const shown = end < base.text.length ? lines.filter((line) => !line.startsWith('\\')) : lines;
      hunks.push(
        `@@ -${oldOffset + oldStart},${oldLines} +${newOffset + newStart},${newLines} @@\n${shown.join('\n')}`,
      );
    }
  }
  return hunks.join('\n');
}

function viewOf(file: Buffer): View {
  const { encoding, byteOrderMark } = detectEncoding(file);
  const bytes = file.subarray(byteOrderMark.length);
  const isUtf16 = encoding.startsWith('utf16');
  const text = isUtf16 ? decode(bytes, encoding) : bytes.toString('latin1');
  let lines = 0;
  let lineEnd = text.indexOf('\n');
  return {
    text,
    readable: (start, end) => (isUtf16 ? text.slice(start, end) : decode(bytes.subarray(start, end), encoding)),
    linesBefore(offset) {
      for (; lineEnd >= 0 && lineEnd < offset; lineEnd = text.indexOf('\n', lineEnd + 1)) lines++;
      return lines;
    },
  };
}
