import { suggestNearest } from '../system/nearest.ts';
import { Problem } from '../system/problem.ts';

/**
 * The full marks that a user's mark stands for. `<phase>:<name>:<part>` also answers to its beginnings,
 * and failing that to its name and its part.
 */
export function matchMarks(wanted: string, marks: readonly string[]): string[] {
  for (const namesOf of [beginnings, names, parts]) {
    const matches = marks.filter((mark) => namesOf(mark.split(':')).includes(wanted));
    if (matches.length > 0) return matches;
  }
  throw new Problem(`There is no mark "${wanted}". ${suggestNearest(wanted, spellings(marks))}`, {
    advice: `The marks are: ${marks.join(', ')}.`,
  });
}

/** Every way to name these steps that completion offers. */
export function spellings(marks: readonly string[]): string[] {
  return [
    ...new Set(marks.map((mark) => mark.split(':')).flatMap((pieces) => [...beginnings(pieces), ...pieces.slice(1)])),
  ];
}

export function refuseDuplicateMarks(marks: readonly string[]): void {
  const seen = new Set<string>();
  const duplicate = marks.find((mark) => seen.size === seen.add(mark).size);
  if (duplicate === undefined) return;
  throw new Problem(`Two steps have the mark "${duplicate}".`, {
    advice: 'Give each of them a mark of its own.',
  });
}

/** Stands for a step whose mark is only a position, without storing its text. */
export function fingerprintOf(source: string): string {
  // Not imported, because completion loads this file and would wait for it.
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(source).digest('hex').slice(0, 16);
}

function beginnings(pieces: readonly string[]): string[] {
  return pieces.map((_piece, index) => pieces.slice(0, index + 1).join(':'));
}

function names(pieces: readonly string[]): string[] {
  return beginnings(pieces.slice(1));
}

function parts([phase, , ...rest]: readonly string[]): string[] {
  return rest.length === 0 ? [] : [rest.join(':'), [phase, ...rest].join(':')];
}
