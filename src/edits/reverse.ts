import { diffArrays } from 'diff';
import { changedRegions, isSmall, type Region } from './changed-regions.ts';
import type { Replacement } from './text-file.ts';

// Whole lines first; then words, of which a version is one, for a line that both sides changed.
const TOKEN_PATTERNS = [/[^\n]*\n|[^\n]+/g, /[\w.+-]+|[\s\S]/g];
const TIMEOUT_MS = 5000;

/**
 * Takes an edit (`before` to `after`) back out of a file that has been edited since, keeping those later edits.
 * Gives nothing where they touch the same text.
 */
export function reverseEdit(before: Buffer, after: Buffer, current: Buffer): Buffer | undefined {
  if (current.equals(after) || current.equals(before)) return before;
  // As Latin-1, each byte is one character.
  const [base, original, edited] = [after.toString('latin1'), before.toString('latin1'), current.toString('latin1')];
  for (const token of TOKEN_PATTERNS) {
    const reversal = changesBetween(base, original, token);
    const later = reversal && changesBetween(base, edited, token);
    const merged = later && applyAll(after, [...reversal, ...later]);
    if (merged) return merged;
  }
  return undefined;
}

/** Gives nothing where two different changes overlap. */
function applyAll(base: Buffer, changes: readonly Replacement[]): Buffer | undefined {
  const pieces: Buffer[] = [];
  let previous: Replacement = { start: 0, end: 0, text: '' };
  for (const change of changes.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    if (change.start === previous.start && change.end === previous.end && change.text === previous.text) continue;
    if (change.start < previous.end) return undefined;
    pieces.push(base.subarray(previous.end, change.start), Buffer.from(change.text, 'latin1'));
    previous = change;
  }
  return Buffer.concat([...pieces, base.subarray(previous.end)]);
}

/** Gives nothing where the texts differ in too many places to compare them in time. */
function changesBetween(base: string, edited: string, token: RegExp): Replacement[] | undefined {
  const changes: Replacement[][] = [];
  for (const region of changedRegions(base, edited)) {
    const found = changesIn(base, edited, region, token);
    if (!found) return undefined;
    changes.push(found);
  }
  return changes.flat();
}

function changesIn(base: string, edited: string, region: Region, token: RegExp): Replacement[] | undefined {
  const { start, end, editedStart, editedEnd } = region;
  const text = edited.slice(editedStart, editedEnd);
  if (!isSmall(region)) return [{ start, end, text }];
  const parts = diffArrays(base.slice(start, end).match(token) ?? [], text.match(token) ?? [], { timeout: TIMEOUT_MS });
  if (!parts) return undefined;
  const changes: Replacement[] = [];
  let position = start;
  for (const { added, removed, value } of parts) {
    const piece = value.join('');
    const next = added ? position : position + piece.length;
    if (added || removed) {
      const last = changes.at(-1);
      const change = last?.end === position ? last : { start: position, end: next, text: '' };
      if (change !== last) changes.push(change);
      change.end = next;
      if (added) change.text += piece;
    }
    position = next;
  }
  return changes;
}
