import SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';
import { isDistTag } from './options.ts';

export const LATEST = 'latest';

/** The dist-tag for a version, given the package's other releases. A prerelease or a backport never gets `latest`. */
export function chooseDistTag(version: string, configured: unknown, released: readonly string[]): string {
  if (typeof configured === 'string' && configured !== LATEST) return configured;
  const own = new SemVer(version);
  const [id] = own.prerelease;
  if (id !== undefined) return isDistTag(String(id)) && id !== LATEST ? String(id) : 'next';
  const higher = released
    .flatMap((other) => parse(other) ?? [])
    .filter((other) => other.prerelease.length === 0 && other.compare(own) > 0);
  if (higher.length === 0) return LATEST;
  const sameMajor = higher.filter(({ major }) => major === own.major);
  if (sameMajor.length === 0) return `release-${own.major}.x`;
  return sameMajor.some(({ minor }) => minor === own.minor)
    ? `release-${version}`
    : `release-${own.major}.${own.minor}.x`;
}
