/** A part of two texts: `start` to `end` in the first stands where `editedStart` to `editedEnd` does in the second. */
export interface Region {
  start: number;
  end: number;
  editedStart: number;
  editedEnd: number;
}

/** A diff needs an object for each line or word, so it is given at most this many characters at a time. */
const LARGEST_REGION = 2 ** 20;
// Equal text that stays around a difference, as a diff's context.
const MARGIN = 4096;
const ANCHOR_LENGTH = 512;

/**
 * The parts in which two texts may differ, in order; between them they are equal. Small texts are one part. A part
 * stays large only where the texts have nothing in common at which to cut it.
 */
export function* changedRegions(base: string, edited: string): Generator<Region> {
  const pending: Region[] = [{ start: 0, end: base.length, editedStart: 0, editedEnd: edited.length }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const region = isSmall(next) ? next : trim(base, edited, next);
    if (!region) continue;
    const halves = isSmall(region) ? undefined : halve(base, edited, region);
    if (halves) pending.push(...halves.reverse());
    else yield region;
  }
}

export function isSmall({ start, end, editedStart, editedEnd }: Region): boolean {
  return Math.max(end - start, editedEnd - editedStart) <= LARGEST_REGION;
}

function trim(base: string, edited: string, { start, end, editedStart, editedEnd }: Region): Region | undefined {
  const shorter = Math.min(end - start, editedEnd - editedStart);
  const head = equalLength(
    shorter,
    (from, to) => base.slice(start + from, start + to) === edited.slice(editedStart + from, editedStart + to),
  );
  if (head === end - start && head === editedEnd - editedStart) return undefined;
  const tail = equalLength(
    shorter - head,
    (from, to) => base.slice(end - to, end - from) === edited.slice(editedEnd - to, editedEnd - from),
  );
  const fromStart = head > 2 * MARGIN ? cutAfter(base, start + head - 2 * MARGIN) - start : 0;
  const fromEnd = tail > 2 * MARGIN ? end - cutAfter(base, end - tail + MARGIN) : 0;
  return {
    start: start + fromStart,
    end: end - fromEnd,
    editedStart: editedStart + fromStart,
    editedEnd: editedEnd - fromEnd,
  };
}

/** How many characters are equal, rounded down to a whole margin. */
function equalLength(limit: number, isEqual: (from: number, to: number) => boolean): number {
  for (let from = 0; from < limit; from += MARGIN) if (!isEqual(from, Math.min(limit, from + MARGIN))) return from;
  return limit;
}

/** Cuts both texts where they have the same text near the middle. */
function halve(base: string, edited: string, region: Region): Region[] | undefined {
  const { start, end, editedStart, editedEnd } = region;
  if (end - start < 4 * MARGIN) return undefined;
  const cut = cutAfter(base, Math.floor((start + end) / 2));
  const anchor = base.slice(cut, cut + ANCHOR_LENGTH);
  const searched = edited.slice(editedStart, editedEnd);
  const distance = (offset: number): number => Math.abs(offset - (cut - start));
  const [nearest] = [searched.indexOf(anchor, cut - start), searched.lastIndexOf(anchor, cut - start)]
    .filter((offset) => offset >= 0)
    .sort((one, other) => distance(one) - distance(other));
  if (nearest === undefined) return undefined;
  return [
    { ...region, end: cut, editedEnd: editedStart + nearest },
    { ...region, start: cut, editedStart: editedStart + nearest },
  ];
}

/** The start of the next line; in a very long line, of the next word. */
function cutAfter(text: string, offset: number): number {
  const ahead = text.slice(offset, offset + MARGIN);
  return offset + (ahead.indexOf('\n') + 1 || ahead.search(/[ ,;]/) + 1);
}
