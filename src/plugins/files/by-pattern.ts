import { lineAt, problemAt } from '../../edits/broken-file.ts';
import type { FoundString } from '../../edits/json.ts';
import type { TextFile } from '../../edits/text-file.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { isSameVersion, parseVersion } from '../../versioning/version.ts';
import { fillVersion, literally, PLACEHOLDER, VERSION } from '../kit/detection-templates.ts';

export interface Spot extends Omit<FoundString, 'path'> {
  /** Where it holds a version's numbers one by one: its text, with their placeholders. */
  template?: string;
}

export interface Matches {
  ours: Spot[];
  /** Other versions that the pattern matches too, such as a dependency's. */
  others: Spot[];
}

// Anything else after a hyphen may as well be the rest of a file's name.
const USUAL_PRERELEASE = /^(?:[a-z]+\.\d+|(?:alpha|beta|rc|pre|preview|dev|development|next|canary|snapshot)?-?\d*)$/i;
const MOST_LINES_NAMED = 20;

/**
 * The versions that a pattern matches. Where they differ, only the `known` ones are ours: the previous version,
 * and the new one in a file that has been edited already.
 */
export function findByPattern(file: TextFile, pattern: string, known: readonly string[]): Matches {
  const spots = findSpots(file.text, pattern, known);
  if (spots.length === 0) {
    throw new Problem(`${file.path} has nothing that matches ${JSON.stringify(pattern)}.`, {
      advice: 'Fix the `pattern`: it is plain text, with {version} where the file has its version now.',
    });
  }
  const agree = spots.every(({ value }) => value === spots[0]?.value);
  const isOurs = ({ value, template = '{version}' }: Spot): boolean =>
    agree || known.some((version) => value === fillVersion(template, version) || isSpellingOf(value, version));
  const ours = spots.filter(isOurs);
  if (ours.length === 0) {
    throw new Problem(
      `${file.path}: ${JSON.stringify(pattern)} matches ${describeSpots(file, spots)}, and none is the current version.`,
      {
        advice: 'Put more of the text around the right one into the `pattern`.',
      },
    );
  }
  const unclear = ours.find(
    ({ value }) => !known.includes(value) && !USUAL_PRERELEASE.test(value.replace(/^[^-]*-?/, '')),
  );
  if (unclear && pattern.endsWith('{version}') && unclear.value !== file.text.trim()) {
    const cause = `it is not clear where the version ends in "${unclear.value}"`;
    throw problemAt(file, unclear.start, cause, 'Put the text that follows {version} into the `pattern`.');
  }
  return { ours, others: spots.filter((spot) => !isOurs(spot)) };
}

/** Every place that a pattern matches. */
export function findSpots(text: string, pattern: string, known: readonly string[] = []): Spot[] {
  const names = [...pattern.matchAll(PLACEHOLDER)].map(([placeholder]) => placeholder);
  const spotAt = (start = 0, end = 0): Spot => ({ start, end, value: text.slice(start, end) });
  return [...text.matchAll(compile(pattern, known))].flatMap(({ indices }) => {
    const groups = indices?.slice(1) ?? [];
    if (names.every((name) => name === '{version}')) return groups.map(([start, end]) => spotAt(start, end));
    const template = groups.map(([, end], index) => names[index] + text.slice(end, groups[index + 1]?.[0] ?? end));
    return { ...spotAt(groups[0]?.[0], groups.at(-1)?.[1]), template: template.join('') };
  });
}

export function describeSpots(file: TextFile, spots: readonly Spot[]): string {
  return listSome(
    spots.map(({ value, start }, index) =>
      index < MOST_LINES_NAMED ? `${value} on line ${lineAt(file.text, start)}` : value,
    ),
  );
}

function compile(pattern: string, known: readonly string[]): RegExp {
  const startsLine = pattern.startsWith('\n');
  const endsLine = pattern.endsWith('\n');
  const body = pattern.slice(startsLine ? 1 : 0, endsLine ? -1 : undefined);
  const indent = body.match(/^[ \t]*/)?.[0] ?? '';
  const whole = known.map((version) => String.raw`${literally(version)}(?![-+]\w)`);
  const version = String.raw`(?<!\d\.?)(${[...whole, VERSION].join('|')})`;
  const texts = body.slice(indent.length).split(PLACEHOLDER);
  const group = (name: string, isFirst: boolean): string =>
    name === 'version' ? version : String.raw`${isFirst ? String.raw`(?<!\d\.?)` : ''}(\d+)`;
  const source = texts
    .map((text, index) => (index % 2 ? group(text, index === 1) : literally(text).replace(/\s+/g, String.raw`\s+`)))
    .join('');
  // A match may not stop in the middle of a number or a word.
  const boundary = texts.at(-1) === '' ? String.raw`(?![\dA-Za-z]|\.\d)` : '';
  return new RegExp(`${startsLine ? '^' : ''}${indent}${source}${boundary}${endsLine ? '[ \\t]*$' : ''}`, 'dgm');
}

/** `1.0.0rc1` spells 1.0.0-rc.1. But `1.0` and `1.0.0.0` are more likely something else's version than 1.0.0. */
function isSpellingOf(value: string, version: string): boolean {
  return isSameVersion(value, version) && parseVersion(value)?.numbers.length === 3;
}
