import { withSuggestion } from '../../../system/nearest.ts';
import { Problem } from '../../../system/problem.ts';
import { BUMP_NAMES } from '../../../versioning/bump-names.ts';
import type { VersionRequest } from '../../../versioning/plan/input.ts';
import { parseVersion } from '../../../versioning/version.ts';

const WHAT_TO_GIVE = `Give a version such as 1.2.0, or one of ${BUMP_NAMES.join(', ')}.`;
const PREID = /^(?!0\d+(\.|$))[0-9A-Za-z-]+(\.(?!0\d+(\.|$))[0-9A-Za-z-]+)*$/;

/** Reads what the user typed as a version or the name of a bump. */
export function readVersionRequest(typed: string, preid: string | undefined): VersionRequest {
  if (BUMP_NAMES.includes(typed)) return { bump: typed };
  const version = parseVersion(typed);
  if (!version) {
    const fault = `"${typed}" is neither a version nor a bump.`;
    const completed = /^v?\d+$/.test(typed) && `${fault} Did you mean "${typed.replace('v', '')}.0.0"?`;
    const named = /^(alpha|beta|rc|next)$/.test(typed) && `${fault} Did you mean \`prerelease --preid ${typed}\`?`;
    throw new Problem(completed || named || withSuggestion(fault, typed, BUMP_NAMES), { advice: WHAT_TO_GIVE });
  }
  if (preid !== undefined) {
    throw new Problem(`--preid goes with a bump, and ${typed} is an exact version.`, {
      advice: `Leave --preid out, or run with \`prerelease --preid ${preid}\`.`,
    });
  }
  return { exact: version.text };
}

export function checkPreid(preid: string | undefined): void {
  if (preid === undefined || PREID.test(preid)) return;
  throw new Problem(`"${preid}" cannot name a prerelease.`, {
    advice: 'Give --preid letters, digits and hyphens, such as beta or rc.',
  });
}

export function noVersionGiven(): Problem {
  return new Problem('No version was given, and there is no terminal to pick one on.', { advice: WHAT_TO_GIVE });
}
