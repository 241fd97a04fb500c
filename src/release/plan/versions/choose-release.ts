import { branchOf } from '../../../git/branch.ts';
import type { Release, Target } from '../../../plugins/kit/plugin.ts';
import { listSome } from '../../../system/words.ts';
import type { WorkspaceMode } from '../../../versioning/package.ts';
import { parseVersion } from '../../../versioning/version.ts';
import { listTags, type Tag } from '../../../versioning/version-tags.ts';
import type { Request } from '../../journal/subject.ts';
import type { Io } from '../../project/io.ts';
import type { LoadedProject } from '../../project/loaded-project.ts';
import { type ChoiceRequest, chooseTargets } from './choose.ts';
import { releaseMessage, releaseVersion } from './message.ts';
import { readSources } from './sources.ts';

export { whyVersionsNoLongerFit } from './stale.ts';

export interface ChosenRelease {
  /** Missing where there is nothing to release. */
  release: Release | undefined;
  explanation: string[];
}

/** Works out what a request releases. `fetch` allows fetching the history that a shallow clone lacks. */
export async function chooseRelease(
  loaded: LoadedProject,
  request: Request & Pick<ChoiceRequest, 'exactVersions'>,
  { ask, emit }: Pick<Io, 'ask' | 'emit'>,
  { fetch }: { fetch: boolean },
): Promise<ChosenRelease> {
  const { project, config } = loaded;
  const warn = (text: string): void => emit({ type: 'warning', text });
  const { repository } = project;
  const [tags, sources] = await Promise.all([
    repository?.head ? listTags(repository, repository.head) : [],
    readSources(loaded, { lenient: /^v?\d/.test(request.version ?? '') }),
  ]);
  const input = {
    project,
    sources,
    tags,
    git: config.git,
    bumps: config.bumps,
    fetch,
    ask,
    note: (text: string) => emit({ type: 'note', text }),
    warn,
  };
  const usesNotes = config.entries.some(({ plugin }) => plugin.needsHistory);
  const { targets, explanation, warnings } = await chooseTargets(input, request, usesNotes);
  for (const warning of warnings) warn(warning);
  return {
    release: targets.length > 0 ? releaseOf(loaded, markApart(targets, sources.mode), request.message) : undefined,
    explanation: [...explanation, ...explainEmptyRelease(targets, tags, repository?.head)],
  };
}

function markApart(targets: Target[], mode: WorkspaceMode | undefined): Target[] {
  if (mode === 'independent') return targets;
  return targets.map((target) => (target.name === undefined ? target : { ...target, isApart: true }));
}

/** A named bump releases even with no new commit, which is more often a command that was repeated by mistake. */
function explainEmptyRelease(targets: readonly Target[], tags: readonly Tag[], head: string | undefined): string[] {
  const atHead = tags.filter(({ commit }) => commit === head).map(({ name }) => name);
  const previous = targets.map(({ previousTag }) => previousTag ?? '');
  const isEmpty = previous.length > 0 && previous.every((name) => atHead.includes(name));
  return isEmpty ? [`Nothing has been committed since ${listSome(previous)}.`] : [];
}

/** The packages that have versions and tags of their own; nothing where the project has one version. */
export async function independentPackages(
  loaded: LoadedProject,
): Promise<{ name: string; directory: string }[] | undefined> {
  const { mode, packages } = await readSources(loaded, { lenient: true });
  return mode === 'independent' ? packages.filter((one) => !one.isIgnored && parseVersion(one.version)) : undefined;
}

export function releaseOf({ project, config }: LoadedProject, targets: Target[], message?: string): Release {
  const now = new Date();
  const date = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return {
    version: releaseVersion(targets),
    message: releaseMessage({ typed: message, configured: config.message }, { targets, date, root: project.directory }),
    targets,
    date,
    head: project.repository?.head,
    branch: branchOf(project.repository),
  };
}
