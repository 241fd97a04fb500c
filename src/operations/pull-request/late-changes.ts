import { projectPaths } from '../../git/log.ts';
import type { Repository } from '../../git/repository.ts';
import { readChanges } from '../../notes/changes.ts';
import { readSources } from '../../release/plan/versions/sources.ts';
import type { Session } from '../../release/run/session.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { mayBreak } from '../../versioning/bump.ts';
import type { DeclaredChanges } from '../../versioning/declared-changes.ts';
import type { Release } from '../../versioning/release.ts';
import type { Target } from '../../versioning/target.ts';

/** The commits that landed on the base branch between the request's last update and its merge. */
export interface LateRange {
  from: string;
  to: string;
}

/** Refuses a version that promises its users no break, where one landed after the version was chosen. */
export async function refuseLateBreak(
  session: Session,
  { targets }: Release,
  late: LateRange,
  revert: string,
): Promise<void> {
  const { repository } = session.project;
  const { declared } = await readSources(session, { lenient: true });
  for (const target of targets) {
    const { name, version, previousVersion } = target;
    if (previousVersion === undefined || mayBreak(previousVersion, version)) continue;
    const found = declared ? breakingFiles(declared, target) : await breakingCommits(repository, target, late);
    if (found.length === 0) continue;
    const label = name === undefined ? version : `${name}@${version}`;
    throw new Problem(
      `The request for ${label} was out of date when it was merged, and the merge holds a breaking change: ${listSome(found)}.`,
      {
        advice: `Revert the merge (\`${revert}\`), and the next run asks for the right version. To publish it as it is, run the command once with ${version} in place of \`auto\`.`,
      },
    );
  }
}

/** The release commit has deleted the change files that it knew, so those that are left came later. */
function breakingFiles({ changes }: DeclaredChanges, { name, packages }: Target): string[] {
  const released = name === undefined ? packages?.map((one) => one.name) : [name];
  const isBreaking = ([one, bump]: [string, string]): boolean => bump === 'major' && (released?.includes(one) ?? true);
  return changes.flatMap(({ file, bumps, isPrereleased }) =>
    !isPrereleased && Object.entries(bumps).some(isBreaking) ? file : [],
  );
}

async function breakingCommits(
  repository: Repository | undefined,
  { directory }: Target,
  late: LateRange,
): Promise<string[]> {
  if (!repository) return [];
  const paths = directory === '.' ? projectPaths(repository) : [`:(literal)${directory}`];
  const changes = await readChanges(repository, { ...late, paths });
  return changes.flatMap(({ subject, breaking }) => (breaking === undefined ? [] : `"${subject}"`));
}
