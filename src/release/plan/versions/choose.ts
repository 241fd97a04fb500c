import { Problem } from '../../../system/problem.ts';
import type { VersionPlan } from '../../../versioning/plan/input.ts';
import { type GivenVersion, planGivenVersions, planVersions } from '../../../versioning/plan/plan-versions.ts';
import { gatherFacts } from './gather.ts';
import { readIndependentPackages } from './independent-packages.ts';
import type { VersionInput } from './input.ts';
import { pickAndPlan } from './picker.ts';
import { checkPreid, noVersionGiven, readVersionRequest } from './request.ts';

export interface ChoiceRequest {
  /** As the user typed them. */
  version?: string | undefined;
  preid?: string | undefined;
  packages: readonly string[];
  /** Versions that were chosen earlier and are in the files: exactly these are released, and nothing is worked out. */
  exactVersions?: readonly GivenVersion[] | undefined;
}

/** Works out what is released, with which versions and tags, and why. `usesNotes` says that a step needs the history. */
export async function chooseTargets(
  input: VersionInput,
  request: ChoiceRequest,
  usesNotes: boolean,
): Promise<VersionPlan> {
  const { version, preid, packages: named, exactVersions } = request;
  if (exactVersions) return planGiven(input, exactVersions, usesNotes);
  checkPreid(preid);
  if (version === undefined && !input.ask) throw noVersionGiven();
  const typed = version === undefined ? undefined : readVersionRequest(version, preid);
  if (typed?.bump === 'auto' && !input.project.repository && !input.sources.declared) {
    throw new Problem('`auto` reads the commits, and this folder is not in a git repository.', {
      advice: 'Give a version or a bump, such as `patch`.',
    });
  }
  const isOpen = typed === undefined || typed.bump === 'auto';
  const needs = { history: usesNotes || !typed?.exact, commits: isOpen, registry: isOpen };
  const facts = await gatherFacts(input, { exact: typed?.exact, preid, named }, needs);
  return typed ? planVersions(facts, typed) : pickAndPlan(input, facts);
}

async function planGiven(
  input: VersionInput,
  given: readonly GivenVersion[],
  usesNotes: boolean,
): Promise<VersionPlan> {
  const needs = { history: usesNotes, commits: false, registry: false };
  const names = given.flatMap(({ name }) => name ?? []);
  const settings = { named: [], declared: input.sources.declared };
  const facts =
    names.length > 0
      ? { ...settings, packages: await readIndependentPackages(input, needs, names, names) }
      : await gatherFacts(input, { exact: given[0]?.version, named: [] }, needs);
  return planGivenVersions(facts, given);
}
