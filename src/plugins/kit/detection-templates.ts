import { parseVersion } from '../../versioning/version.ts';

const WORDS = String.raw`[\dA-Za-z][\dA-Za-z-]*(?:\.[\dA-Za-z-]+)*`;
const COMPACT_SUFFIX = String.raw`\.?(?:alpha|beta|a|b|rc|post|dev)\d+|\.(?:alpha|beta|rc|pre|dev)(?:\.?\d+)?\b`;

/** SemVer, and its neighbours: `1.2`, `1.2.0.0`, `1.2.0b1` and `1.2.0.rc.1`. */
export const VERSION = String.raw`\d+(?:\.\d+)+(?:${COMPACT_SUFFIX})*(?:-${WORDS})?(?:\+${WORDS})?`;

/** What programs call a version's numbers. */
export const NUMBER_WORDS = { major: /major/i, minor: /minor/i, patch: /patch|micro|tiny|teeny|release|revision/i };
export const NUMBER_NAMES = Object.keys(NUMBER_WORDS);
export const PLACEHOLDER = /\{(version|major|minor|patch)\}/g;

export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Matches a whole line that has this template, with a group for each placeholder. */
export function lineMatcher(template: string): RegExp {
  const source = template
    .split(PLACEHOLDER)
    .map((piece, index) =>
      index % 2 === 0 ? literally(piece) : piece === 'version' ? `(${VERSION})` : String.raw`(\d+)`,
    );
  return new RegExp(`^${source.join('')}$`);
}

/** The version that a line of this template holds: `1.2` for `{major}.{minor}`, and nothing for a single number. */
export function versionInLine(template: string, line: string): string | undefined {
  const values = lineMatcher(template).exec(line)?.slice(1) ?? [];
  const names = [...template.matchAll(PLACEHOLDER)].map(([, name]) => name);
  const numbers = NUMBER_NAMES.flatMap((name) => values[names.indexOf(name)] ?? []);
  return values[names.indexOf('version')] ?? (numbers.length > 1 ? numbers.join('.') : undefined);
}

/** What a placeholder other than `{version}` stands for. */
export function numberOf(version: string, name: string): string {
  return String(parseVersion(version)?.numbers[NUMBER_NAMES.indexOf(name)] ?? 0);
}

export function fillVersion(template: string, version: string): string {
  return template.replace(PLACEHOLDER, (_whole, name: string) =>
    name === 'version' ? version : numberOf(version, name),
  );
}
