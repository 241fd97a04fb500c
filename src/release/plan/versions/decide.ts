import { projectPaths } from '../../../git/log.ts';
import type { Change } from '../../../notes/change.ts';
import { readChanges } from '../../../notes/changes.ts';
import { Problem } from '../../../system/problem.ts';
import { count } from '../../../system/words.ts';
import { type Suggestion, suggestBump } from '../../../versioning/bump.ts';
import { isStable, type VersionTag } from '../../../versioning/version-tags.ts';
import { describeSuggestion, listCommits, since } from './explain.ts';
import type { VersionInput } from './input.ts';
import { pickVersion } from './picker.ts';
import { raiseVersion } from './raise.ts';

interface Standing {
  current: string | undefined;
  releases: readonly VersionTag[];
  /** The commit of the last release, where it has no tag. */
  start: string | undefined;
}

interface Decision {
  /** Missing where there is nothing to release. */
  version: string | undefined;
  why: string | undefined;
  explanation: string[];
}

interface Reading {
  last: string | undefined;
  /** Since the last release of any kind. */
  changes: Change[];
  suggestion: (Suggestion & { from: string | undefined }) | undefined;
}

/** A project's next version by a named bump, by its commits (`auto`) or, with no bump, by asking. */
export async function decideVersion(
  input: VersionInput,
  bump: string | undefined,
  standing: Standing,
): Promise<Decision> {
  const { preid } = input.request;
  const current = standing.current ?? '0.0.0';
  const byName = (name: string): Decision => ({
    version: raiseVersion(current, name, preid),
    why: name,
    explanation: [],
  });
  if (bump !== undefined && bump !== 'auto') return byName(bump);
  if (bump === 'auto' && !input.project.repository) {
    throw new Problem('`auto` reads the commits, and this folder is not in a git repository.', {
      advice: 'Give a version or a bump, such as `patch`.',
    });
  }
  const reading = await readCommits(input, current, standing);
  if (bump === 'auto') return byCommits(reading, current, preid);

  const { last, changes, suggestion } = reading;
  const heading = `${count(changes.length, 'commit')} ${since(last)}${changes.length > 0 ? ':' : '.'}`;
  if (input.project.repository) input.note([heading, ...listCommits(changes, 12)].join('\n'));
  const picked = await pickVersion(input, current, suggestion);
  return picked.exact === undefined ? byName(picked.bump) : { version: picked.exact, why: undefined, explanation: [] };
}

async function readCommits(
  { project: { repository } }: VersionInput,
  current: string,
  standing: Standing,
): Promise<Reading> {
  const read = async (from: string | undefined): Promise<Change[]> =>
    repository?.head ? readChanges(repository, { from, to: repository.head, paths: projectPaths(repository) }) : [];
  const { start, releases } = standing;
  const [latest, stable] = start ? [] : [releases[0], releases.find(isStable)];
  const changes = await read(start ?? latest?.commit);
  const fresh = suggestBump(current, changes);
  // What is new decides whether to release; all since the last stable release decides how far to bump.
  const whole = fresh && latest !== stable ? suggestBump(current, await read(stable?.commit)) : undefined;
  const last = start ?? latest?.name;
  const suggestion = whole ? { ...whole, from: stable?.name } : fresh && { ...fresh, from: last };
  return { last, changes, suggestion };
}

function byCommits({ last, changes, suggestion }: Reading, current: string, preid: string | undefined): Decision {
  if (!suggestion) {
    const explanation =
      changes.length === 0
        ? [`There are no changes ${since(last)}.`]
        : [
            `No feat, fix, perf, revert or breaking change is among the ${count(changes.length, 'commit')} ${since(last)}.`,
            'To release anyway, name a bump, such as `patch`.',
          ];
    return { version: undefined, why: undefined, explanation };
  }
  const { level, deciding, from } = suggestion;
  const why = describeSuggestion(suggestion);
  const early = level === 'minor' && deciding[0]?.breaking !== undefined ? ' (below 1.0.0 that is no major)' : '';
  return {
    version: raiseVersion(current, level, preid),
    why,
    explanation: [`A ${level} release, for ${why} ${since(from)}${early}:`, ...listCommits(deciding, 6)],
  };
}
