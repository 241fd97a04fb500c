import type { LoadedEntry } from '../release/project/loaded-entry.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { withoutUploads } from './uploads.ts';

/**
 * A detected config, without the entries and uploads that a started release never had. Since its start the release may
 * have changed what detection finds, and the registry is not asked again.
 */
export async function asJournaled(loaded: LoadedProject, marks: readonly string[]): Promise<LoadedProject> {
  if (loaded.config.file || marks.length === 0) return loaded;
  const hasStep = ({ name }: LoadedEntry, phase = ''): boolean =>
    marks.some((mark) => mark.split(':')[1] === name && mark.startsWith(phase));
  const entries = loaded.config.entries.filter((entry) => hasStep(entry) || entry.raw.verify !== undefined);
  return withoutUploads({ ...loaded, config: { ...loaded.config, entries } }, (entry) => !hasStep(entry, 'publish:'));
}
