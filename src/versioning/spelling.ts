import { compareVersions, isPrerelease, parseVersion, toSemver } from './version.ts';

const SHORT_NAMES: Readonly<Record<string, string>> = { alpha: 'a', beta: 'b', rc: 'rc', dev: '.dev' };

/** What a file that holds `old` gets: the new version in that file's spelling, with its build number raised. */
export function versionInPlaceOf(old: string, version: string): string {
  const [before, next] = [parseVersion(old), parseVersion(version)];
  if (!before || !next) return version;
  const isSet = compareVersions(before, next) === 0;
  if (isSet && (next.build === undefined || next.build === before.build)) return before.text;
  const spelled = spellLike(old, version);
  const hasBuildNumber = before.build !== undefined && /^\d+$/.test(before.build);
  return hasBuildNumber && next.build === undefined ? `${spelled}+${Number(before.build) + 1}` : spelled;
}

/** Follows an example in what the example shows: two parts for three, and how a prerelease is written. */
export function spellLike(example: string, version: string, prereleaseExample = example): string {
  const [model, next] = [parseVersion(example), parseVersion(version)];
  if (!model || !next) return version;
  const [, digits = '', suffix = ''] = /^([\d.]*\d)([^+]*)/.exec(next.text) ?? [];
  const isShort = model.numbers.length === 2 && next.numbers.length === 3 && next.numbers[2] === 0;
  const spelledSuffix = (isPrerelease(prereleaseExample) && suffixLike(prereleaseExample, next.text)) || suffix;
  return `${isShort ? digits.replace(/\.0+$/, '') : digits}${spelledSuffix}${next.build ? `+${next.build}` : ''}`;
}

function suffixLike(example: string, version: string): string | undefined {
  const semver = parseVersion(toSemver(version));
  const [name, number, ...rest] = semver?.prerelease ?? [];
  if (name === undefined) return undefined;
  if (!parseVersion(example)?.isCompact) return parseVersion(version)?.isCompact ? `-${name}.${number}` : undefined;
  if (typeof number !== 'number' || rest.length > 0 || !Object.hasOwn(SHORT_NAMES, name)) return undefined;
  // RubyGems writes `1.0.0.beta1`.
  return /\d\.(?!dev)[a-z]/i.test(example) ? `.${name}${number}` : `${SHORT_NAMES[name]}${number}`;
}
