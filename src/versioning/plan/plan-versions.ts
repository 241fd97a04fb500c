import { isSameVersion } from '../version.ts';
import { planGivenPackages, planIndependent } from './independent.ts';
import type { PlanInput, VersionPlan, VersionRequest } from './input.ts';
import { planLine } from './line.ts';

/** Works out what is released, at which versions, under which tags, and why. It reads and changes nothing. */
export function planVersions(input: PlanInput, request: VersionRequest): VersionPlan {
  return input.line ? planLine(input.line, request, input) : planIndependent(input.packages, request, input);
}

/** A target's name and version. */
export interface GivenVersion {
  name?: string | undefined;
  version: string;
}

/** The targets for versions that the files hold already: exactly those, with no dependants added. */
export function planGivenVersions(input: PlanInput, given: readonly GivenVersion[]): VersionPlan {
  if (!input.line)
    return planGivenPackages(input.packages, new Map(given.map(({ name = '', version }) => [name, version])), input);
  const { line } = input;
  const exact = given[0]?.version ?? '';
  const members = line.workspace?.members.filter(({ version }) => isSameVersion(version, exact));
  return planLine({ ...line, workspace: members && { mode: 'fixed', members } }, { exact }, input);
}
