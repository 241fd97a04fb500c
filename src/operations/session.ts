import { detectConfig } from '../detect/config.ts';
import type { Lock } from '../engine/lock.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { findJournals, removeLeftovers } from '../release/journal/find.ts';
import { journalFolder } from '../release/journal/local.ts';
import { withLock } from '../release/journal/open.ts';
import type { Io } from '../release/project/io.ts';
import { type LoadedConfig, loadConfig } from '../release/project/loaded-config.ts';
import { type LoadedProject, projectDirectory, projectOf } from '../release/project/loaded-project.ts';
import type { ProjectOptions, RunOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { loadSupervisor } from '../release/run/commands.ts';
import { conclude } from '../release/run/outcome.ts';
import type { Session } from '../release/run/session.ts';
import { keepEnvironmentSecrets, keepSecret } from '../system/secrets.ts';
import { unlessAborted } from '../system/signals.ts';
import { findProjectFolder } from './find-project.ts';

/** Opens the project, takes its lock unless this is a dry run, finds its journal, and gives `work` an outcome. */
export function withSession(
  options: RunOptions,
  io: Io,
  work: (session: Session) => Promise<Outcome>,
): Promise<Outcome> {
  keepSecret(options.otp);
  return conclude(io, async () => {
    const loaded = await unlessAborted(io.signal, loadProject(options));
    const open = async (lock?: Lock): Promise<Outcome> => {
      setImmediate(() => loadCodeAhead(loaded.config));
      const journals = await unlessAborted(io.signal, findJournals(loaded));
      if (lock) await removeLeftovers(loaded, journals);
      return work({ ...loaded, journals, lock, io });
    };
    return options.dryRun ? open() : withLock(loaded, open);
  });
}

/** The session after HEAD has moved, with the same config and lock. `branch` names that of a detached HEAD. */
export async function reopenSession(session: Session, branch?: string): Promise<Session> {
  const { directory } = session.project;
  const found = await openRepository(directory);
  const loaded = withRepository(
    directory,
    found && { ...found, ciBranch: branch ?? found.ciBranch ?? session.project.repository?.ciBranch },
    session.config,
  );
  return { ...session, ...loaded, journals: await findJournals(loaded) };
}

/** Finds the project, and reads or detects its config. `otherwise` gives the one to go on with where it is broken. */
export async function loadProject(
  { cwd, config: named }: ProjectOptions,
  otherwise?: (error: unknown) => LoadedConfig,
): Promise<LoadedProject> {
  keepEnvironmentSecrets();
  const directory = projectDirectory(cwd);
  const [repository, found] = await Promise.all([
    openRepository(directory),
    loadConfig(directory, named).catch(otherwise),
  ]);
  if (found) return withRepository(directory, repository, found);
  const above = await findProjectFolder(directory, repository);
  if (above !== directory) return loadProject({ cwd: above }, otherwise);
  return withRepository(directory, repository, await detectConfig(projectOf(directory, repository)));
}

function withRepository(directory: string, repository: Repository | undefined, config: LoadedConfig): LoadedProject {
  return {
    project: projectOf(directory, repository, config.git?.remote),
    config,
    folder: journalFolder(directory, repository),
  };
}

/** While the remote is being asked. Whatever fails to load here fails again in a check, which reports it. */
function loadCodeAhead({ entries }: LoadedConfig): void {
  for (const { plugin, options } of entries) plugin.warmUp?.(options).catch(() => undefined);
  loadSupervisor().catch(() => undefined);
}
