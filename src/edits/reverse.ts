import { diffArrays } from 'diff';

interface Change {
  start: number;
  end: number;
  pieces: string[];
}

// Whole lines first; then words, of which a version is one, for a line that both sides changed.
const GRAINS = [/[^\n]*\n|[^\n]+/g, /[\w.+-]+|[\s\S]/g];
const PATIENCE_MS = 5000;

/**
 * Takes an edit (`before` to `after`) back out of a file that has been edited since, keeping those later edits.
 * Gives nothing where they touch the same text.
 */
export function reverseEdit(before: Buffer, after: Buffer, current: Buffer): Buffer | undefined {
  if (current.equals(after) || current.equals(before)) return before;
  for (const grain of GRAINS) {
    const split = (bytes: Buffer): string[] => bytes.toString('latin1').match(grain) ?? [];
    const merged = merge(split(after), split(before), split(current));
    if (merged !== undefined) return Buffer.from(merged, 'latin1');
  }
  return undefined;
}

function merge(base: string[], one: string[], other: string[]): string | undefined {
  const [ours, theirs] = [changesBetween(base, one), changesBetween(base, other)];
  if (!ours || !theirs) return undefined;
  let merged = '';
  let previous: Change | undefined;
  for (const change of [...ours, ...theirs].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (previous && JSON.stringify(previous) === JSON.stringify(change)) continue;
    if (previous && change.start < previous.end) return undefined;
    merged += base.slice(previous?.end ?? 0, change.start).join('') + change.pieces.join('');
    previous = change;
  }
  return merged + base.slice(previous?.end ?? 0).join('');
}

function changesBetween(base: string[], edited: string[]): Change[] | undefined {
  const parts = diffArrays(base, edited, { timeout: PATIENCE_MS });
  if (!parts) return undefined;
  const changes: Change[] = [];
  let position = 0;
  for (const { added, removed, value } of parts) {
    const end = added ? position : position + value.length;
    if (added || removed) {
      const last = changes.at(-1);
      const change = last?.end === position ? last : { start: position, end, pieces: [] };
      if (change !== last) changes.push(change);
      change.end = end;
      if (added) change.pieces = change.pieces.concat(value);
    }
    position = end;
  }
  return changes;
}
