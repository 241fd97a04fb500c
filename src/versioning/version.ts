/** A version in any spelling that projects use: SemVer, PEP 440, two to four parts, or a date. */
export interface Version {
  /** As it was written, without a leading `v`. */
  text: string;
  numbers: readonly number[];
  /** In SemVer's words: `rc1` is `['rc', 1]`, and `.dev0` is `['dev', 0]`. */
  prerelease: readonly (string | number)[];
  /** PEP 440's `.post1`. */
  post?: number;
  /** PEP 440's `.dev0`, where it follows a prerelease or a post-release. */
  dev?: number;
  build?: string;
  /** Its suffix has no hyphen, as in `1.1.0rc1`. */
  isCompact: boolean;
}

const IDENTIFIERS = '[0-9A-Za-z-]+(?:\\.[0-9A-Za-z-]+)*';
const PARTS = new RegExp(`^v?((\\d{1,15}(?:\\.\\d{1,15}){1,3})([^+]*)(?:\\+(${IDENTIFIERS}))?)$`);
const HYPHENATED = new RegExp(`^-${IDENTIFIERS}$`);
const COMPACT =
  /^(?:[._]?(alpha|a|beta|b|rc|c|preview|pre)[._]?(\d*))?(?:[._]?post[._]?(\d*))?(?:[._]?dev[._]?(\d*))?$/i;
const LONG_NAMES: Readonly<Record<string, string>> = { a: 'alpha', b: 'beta', c: 'rc', pre: 'rc', preview: 'rc' };

// A large workspace asks about the same few versions many thousand times.
const known = new Map<string, Version | undefined>();

export function parseVersion(written: string | undefined): Version | undefined {
  if (written === undefined) return undefined;
  if (!known.has(written)) known.set(written, readVersion(written.trim()));
  return known.get(written);
}

function readVersion(written: string): Version | undefined {
  const [, text, digits, suffix = '', build] = PARTS.exec(written) ?? [];
  if (text === undefined || digits === undefined) return undefined;
  const base = { text, numbers: digits.split('.').map(Number), build };
  if (suffix === '') return { ...base, prerelease: [], isCompact: false };
  if (HYPHENATED.test(suffix)) {
    const words = suffix.slice(1).split('.');
    return { ...base, prerelease: words.map((word) => (/^\d+$/.test(word) ? Number(word) : word)), isCompact: false };
  }
  const [whole, word, number, post, dev] = COMPACT.exec(suffix.toLowerCase()) ?? [];
  if (whole === undefined) return undefined;
  if (word === undefined && post === undefined) return { ...base, prerelease: ['dev', Number(dev)], isCompact: true };
  return {
    ...base,
    prerelease: word === undefined ? [] : [LONG_NAMES[word] ?? word, Number(number)],
    post: post === undefined ? undefined : Number(post),
    dev: dev === undefined ? undefined : Number(dev),
    isCompact: true,
  };
}

/** Below zero where the first is lower. Spelling and the `+build` part do not count; what is no version is lowest. */
export function compareVersions(first: string | Version, second: string | Version): number {
  const [one, other] = [parsed(first), parsed(second)];
  if (!one || !other) return Number(Boolean(one)) - Number(Boolean(other));
  for (let index = 0; index < 4; index++) {
    const difference = (one.numbers[index] ?? 0) - (other.numbers[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return (
    comparePrereleases(one, other) ||
    (one.post ?? -1) - (other.post ?? -1) ||
    (one.dev ?? Number.MAX_SAFE_INTEGER) - (other.dev ?? Number.MAX_SAFE_INTEGER)
  );
}

/** `1.1.0rc1` is `1.1.0-rc.1`, and `26.3` is `26.3.0`. */
export function isSameVersion(one: string | undefined, other: string | undefined): boolean {
  if (one === undefined || other === undefined) return false;
  return one === other || (parseVersion(one) !== undefined && compareVersions(one, other) === 0);
}

export function isPrerelease(version: string | Version): boolean {
  const found = parsed(version);
  return found !== undefined && (found.prerelease.length > 0 || found.dev !== undefined);
}

/** The SemVer spelling. A post-release, or a fourth number, has none. */
export function toSemver(version: string): string | undefined {
  const found = parseVersion(version);
  if (!found || found.post !== undefined || found.dev !== undefined || found.numbers[3]) return undefined;
  const [major, minor, patch = 0] = found.numbers;
  const prerelease = found.prerelease.length > 0 ? `-${found.prerelease.join('.')}` : '';
  return `${major}.${minor}.${patch}${prerelease}${found.build ? `+${found.build}` : ''}`;
}

function parsed(version: string | Version): Version | undefined {
  return typeof version === 'string' ? parseVersion(version) : version;
}

function comparePrereleases(one: Version, other: Version): number {
  const [ours, theirs] = [one.prerelease, other.prerelease];
  if (ours.length === 0 || theirs.length === 0) return theirs.length - ours.length;
  // PEP 440 puts `.dev0` before alpha; SemVer goes by the alphabet.
  const devFirst = Number(theirs[0] === 'dev') - Number(ours[0] === 'dev');
  if (devFirst !== 0 && (one.isCompact || other.isCompact)) return devFirst;
  for (const [index, word] of ours.entries()) {
    const their = theirs[index];
    if (their === undefined) return 1;
    if (word === their) continue;
    if (typeof word !== typeof their) return typeof word === 'number' ? -1 : 1;
    return word < their ? -1 : 1;
  }
  return ours.length - theirs.length;
}
