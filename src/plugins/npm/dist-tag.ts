import SemVer from 'semver/classes/semver.js';
import parse from 'semver/functions/parse.js';
import { isDistTag } from './options.ts';

export const LATEST = 'latest';

/** The dist-tag for a version, given the package's other releases. A prerelease or a backport never gets `latest`. */
export function chooseDistTag(version: string, configured: unknown, released: readonly string[]): string {
  if (typeof configured === 'string' && configured !== LATEST) return configured;
  const own = new SemVer(version);
  const higher = released.flatMap((other) => parse(other) ?? []).filter((other) => other.compare(own) > 0);
  const stable = higher.filter(({ prerelease }) => prerelease.length === 0);
  if (own.prerelease.length === 0) return stable.length === 0 ? LATEST : `release-${lineOf(own, stable)}`;
  const channel = channelOf(own);
  // On a maintenance branch, the channel's own tag belongs to the newer line.
  const isTaken =
    stable.length > 0 && higher.some((other) => other.prerelease.length > 0 && channelOf(other) === channel);
  return isTaken ? `${channel}-${lineOf(own, stable)}` : channel;
}

function channelOf({ prerelease: [id] }: SemVer): string {
  return isDistTag(String(id)) && id !== LATEST ? String(id) : 'next';
}

/** The widest line in which the version is the highest. */
function lineOf(own: SemVer, higher: readonly SemVer[]): string {
  const sameMajor = higher.filter(({ major }) => major === own.major);
  if (sameMajor.length === 0) return `${own.major}.x`;
  return sameMajor.some(({ minor }) => minor === own.minor) ? own.version : `${own.major}.${own.minor}.x`;
}
