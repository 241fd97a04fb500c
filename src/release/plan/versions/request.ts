import parse from 'semver/functions/parse.js';
import { Problem } from '../../../system/problem.ts';
import { BUMP_NAMES } from '../../../versioning/bump-names.ts';

export type VersionRequest = { exact: string; bump?: undefined } | { bump: string; exact?: undefined };

const WHAT_TO_GIVE = `Give a version such as 1.2.0, or one of ${BUMP_NAMES.join(', ')}.`;

/** Reads what the user typed as a version or the name of a bump. */
export async function readVersionRequest(typed: string, preid: string | undefined): Promise<VersionRequest> {
  if (BUMP_NAMES.includes(typed)) return { bump: typed };
  if (!parse(typed)) {
    throw new Problem(`"${typed}" is neither a version nor a bump. ${await guess(typed)}`.trim(), {
      advice: WHAT_TO_GIVE,
    });
  }
  if (preid !== undefined) {
    throw new Problem(`--preid goes with a bump, and ${typed} is an exact version.`, {
      advice: `Leave --preid out, or run with \`prerelease --preid ${preid}\`.`,
    });
  }
  return { exact: typed.trim().replace(/^v/, '') };
}

export function checkPreid(preid: string | undefined): void {
  if (preid === undefined || (parse(`0.0.0-${preid}.0`) && !preid.includes('+'))) return;
  throw new Problem(`"${preid}" cannot name a prerelease.`, {
    advice: 'Give --preid letters, digits and hyphens, such as beta or rc.',
  });
}

export function noVersionGiven(): Problem {
  return new Problem('No version was given, and there is no terminal to pick one on.', { advice: WHAT_TO_GIVE });
}

async function guess(typed: string): Promise<string> {
  const completed = parse(`${typed}.0`) ?? parse(`${typed}.0.0`);
  if (completed) return `Did you mean "${completed.version}"?`;
  if (!/^[a-z-]+$/i.test(typed)) return '';
  return (await import('../../../system/nearest.ts')).suggestNearest(typed, BUMP_NAMES);
}
