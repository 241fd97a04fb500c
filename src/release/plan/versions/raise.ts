import compare from 'semver/functions/compare.js';
import { Problem } from '../../../system/problem.ts';
import { bumpVersion } from '../../../versioning/bump.ts';

/** Bumps a version, and refuses a prerelease name that would lead backwards, as alpha does after beta. */
export function raiseVersion(current: string, bump: string, preid: string | undefined): string {
  const version = bumpVersion(current, bump, preid);
  if (compare(version, current) > 0) return version;
  throw new Problem(`--preid ${preid} would give ${version}, which is lower than the current ${current}.`, {
    advice: 'Use a name that sorts later (alpha, beta, rc), or start the next version with `prepatch`.',
  });
}
