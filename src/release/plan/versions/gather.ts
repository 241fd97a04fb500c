import { withSuggestion } from '../../../system/nearest.ts';
import { Problem } from '../../../system/problem.ts';
import { listSome } from '../../../system/words.ts';
import type { PlanInput } from '../../../versioning/plan/input.ts';
import { parseVersion } from '../../../versioning/version.ts';
import { readIndependentPackages } from './independent-packages.ts';
import type { Needs, VersionInput } from './input.ts';
import { readProjectLine } from './line.ts';
import type { SourcePackage } from './sources.ts';
import { readWorkspaceLine } from './workspace-line.ts';

interface Wanted {
  exact?: string | undefined;
  preid?: string | undefined;
  named: readonly string[];
}

/** Reads the tags, the commits and the registries as far as a request `needs` them, and gives the planner's input. */
export async function gatherFacts(
  input: VersionInput,
  { exact, preid, named }: Wanted,
  needs: Needs,
): Promise<PlanInput> {
  const { mode, packages, declared } = input.sources;
  const settings = { preid, named, bumps: input.bumps, declared };
  const ofLine = { ...needs, commits: needs.commits && !declared };
  if (mode === undefined) {
    if (named.length === 0) return { ...settings, line: await readProjectLine(input, exact, ofLine) };
    throw new Problem('--package is for a workspace whose packages have versions of their own.', {
      advice: 'Leave it out, or set "workspaces": "independent" on the entry that has the packages.',
    });
  }
  for (const name of named) refuseUnreleasable(name, packages);
  const line = mode === 'independent' ? undefined : await readWorkspaceLine(input, { mode, exact, named }, ofLine);
  if (line) return { ...settings, line };
  const ofPackages = { history: true, commits: !declared, registry: true };
  const only = mode === 'independent' ? undefined : named;
  // The workspace's tag is not for a package that is released apart from it.
  const own = only && input.git?.tag ? { ...input, git: { ...input.git, tag: undefined } } : input;
  return { ...settings, packages: await readIndependentPackages(own, ofPackages, named, only) };
}

function refuseUnreleasable(name: string, packages: readonly SourcePackage[]): void {
  const found = packages.filter((one) => one.name === name);
  const [first] = found;
  if (!first) {
    const names = packages.filter(({ version, isIgnored }) => version && !isIgnored).map((one) => one.name);
    throw new Problem(withSuggestion(`The workspace has no package "${name}".`, name, names), {
      advice: `Its packages are: ${listSome(names)}.`,
    });
  }
  if (found.every(({ isIgnored }) => isIgnored)) {
    throw new Problem(`${name} is ignored by the config.`, { advice: 'Take it out of "ignore" to release it.' });
  }
  if (found.some(({ version }) => parseVersion(version))) return;
  const fault =
    first.version === undefined ? 'no version' : `the version "${first.version}", which cannot be read as one`;
  throw new Problem(`${name} has ${fault}.`, { advice: `Give it one, such as 0.1.0, in ${first.versionFile}.` });
}
