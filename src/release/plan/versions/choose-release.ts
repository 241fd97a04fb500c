import * as v from 'valibot';
import { configSchema } from '../../../config/schema.ts';
import { fillTemplate } from '../../../config/template.ts';
import type { FoundVersion, IndependentPackage, Release, Target } from '../../../plugins/kit/plugin.ts';
import { Problem } from '../../../system/problem.ts';
import { soleTarget } from '../../../versioning/target.ts';
import type { Request } from '../../journal/subject.ts';
import type { Io } from '../../project/io.ts';
import { branchOf, type LoadedProject } from '../../project/loaded-project.ts';
import { chooseTargets } from './choose.ts';

export interface ChosenRelease {
  /** Missing where there is nothing to release. */
  release: Release | undefined;
  explanation: string[];
}

/** Works out what a request releases. `fetch` allows fetching the history that a shallow clone lacks. */
export async function chooseRelease(
  loaded: LoadedProject,
  request: Request,
  { ask, emit }: Pick<Io, 'ask' | 'emit'>,
  { fetch }: { fetch: boolean },
): Promise<ChosenRelease> {
  const { project, config } = loaded;
  // A file that cannot be read is for the checks to report, beside all the others, unless the version depends on it.
  const isExact = /^v?\d/.test(request.version ?? '');
  const [files, packages] = await Promise.all([
    currentVersions(loaded, { lenient: isExact }),
    independentPackages(loaded),
  ]);
  const { targets, explanation } = await chooseTargets({
    project,
    request,
    files,
    packages,
    tag: config.git?.tag,
    needsHistory: config.entries.some(({ plugin }) => plugin.needsHistory),
    fetch,
    ask,
    note: (text) => emit({ type: 'note', text }),
    warn: (text) => emit({ type: 'warning', text }),
  });
  return { release: targets.length > 0 ? releaseOf(loaded, targets, request.message) : undefined, explanation };
}

/** With `lenient`, a file that cannot be read is passed over. */
export async function currentVersions(
  { config, project }: LoadedProject,
  { lenient }: { lenient: boolean },
): Promise<FoundVersion[]> {
  const found = await Promise.all(
    config.entries.map(({ plugin, options }) =>
      plugin.currentVersions?.(options, project).catch((error: unknown) => (lenient ? [] : Promise.reject(error))),
    ),
  );
  return found.flatMap((files) => files ?? []);
}

export async function independentPackages({
  config,
  project,
}: LoadedProject): Promise<IndependentPackage[] | undefined> {
  const found = await Promise.all(
    config.entries.map(({ plugin, options }) => plugin.independentPackages?.(options, project)),
  );
  return found.some(Boolean) ? found.flatMap((packages) => packages ?? []) : undefined;
}

export function releaseOf(
  { project: { repository }, config }: LoadedProject,
  targets: Target[],
  message?: string,
): Release {
  const version = targets.map((one) => (one.name ? `${one.name}@${one.version}` : one.version)).join(', ');
  const now = new Date();
  const date = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  const { previousVersion, tag } = soleTarget(targets);
  const template = message === undefined ? config.message : checkMessage(message);
  return {
    version,
    message: fillTemplate(template, { version, previousVersion, tag, date }),
    targets,
    date,
    head: repository?.head,
    branch: branchOf(repository),
  };
}

function checkMessage(message: string): string {
  const parsed = v.safeParse(configSchema.entries.message, message);
  if (parsed.success) return parsed.output;
  throw new Problem(`--message: ${parsed.issues[0].message}`, {
    advice: 'It may hold {version}, {previousVersion}, {tag} and {date}.',
  });
}
