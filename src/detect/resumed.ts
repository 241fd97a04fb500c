import * as v from 'valibot';
import { BUILT_INS } from '../plugins/built-ins.ts';
import { loadPlugin } from '../release/project/loaded-config.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { type DetectedEntry, withEntries } from './config.ts';

/**
 * A detected config, with the entries and uploads that a release started with. Since then the release itself may have
 * changed what detection finds, and the registry is not asked again.
 */
export async function asJournaled(loaded: LoadedProject, marks: readonly string[]): Promise<LoadedProject> {
  const { file, entries } = loaded.config;
  if (file || marks.length === 0) return loaded;
  const hasStep = (name: string, phase = ''): boolean =>
    marks.some((mark) => mark.split(':')[1] === name && mark.startsWith(phase));
  const kept = entries
    .filter(({ name, raw }) => hasStep(name) || raw.verify !== undefined)
    .map(({ type, name, raw, plugin }): DetectedEntry => {
      if (!plugin.publishedVersions) return { ...raw, type };
      const chosen = Array.isArray(raw.publish) ? raw.publish : true;
      return { ...raw, type, '//publish': undefined, publish: hasStep(name, 'publish:') && chosen };
    });
  // These are no longer detected, and need no options.
  const lost = Object.keys(BUILT_INS).filter((type) => hasStep(type) && !entries.some(({ name }) => name === type));
  const restored = await Promise.all(
    lost.map(async (type) => (v.is((await loadPlugin(type)).options, {}) ? [{ type }] : [])),
  );
  return withEntries(loaded, [...kept, ...restored.flat()]);
}
