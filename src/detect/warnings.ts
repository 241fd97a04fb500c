import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_INS } from '../plugins/built-ins.ts';
import type { Check, Finding, Project, Release } from '../plugins/kit/plugin.ts';
import { loadPlugin } from '../release/project/loaded-config.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { goMajorChecks } from './go-major.ts';
import { readRecentReleases } from './history/recent-releases.ts';
import { warnOfLinesLeftBehind } from './left-behind.ts';
import { warnOfScriptsLeftOut } from './scripts.ts';
import { describeLeftOutUploads } from './uploads.ts';

/** Checks that only warn: of what the project usually does in a release, and this one would leave undone. */
export function habitChecks(loaded: LoadedProject, release: Release): Check[] {
  const { project, config } = loaded;
  // A broken file fails the check of its own entry.
  const run = (): Promise<Finding> => warnOfLinesLeftBehind(loaded, release).catch(() => undefined);
  return [
    ...goMajorChecks(project, release),
    ...(project.repository?.head ? [{ title: 'no version line is left behind', run }] : []),
    ...(config.file
      ? [...scriptChecks(loaded), ...leftOutChecks(loaded)]
      : [...uploadChecks(loaded), ...shallowChecks(project)]),
  ];
}

function scriptChecks(loaded: LoadedProject): Check[] {
  if (!loaded.config.entries.some(({ plugin }) => plugin.scripts)) return [];
  return [{ title: "the project's own scripts run", run: () => warnOfScriptsLeftOut(loaded) }];
}

function leftOutChecks({ project, config }: LoadedProject): Check[] {
  return Object.entries(BUILT_INS)
    .filter(([type]) => !config.entries.some((entry) => entry.type === type) && !config.leaveOut?.includes(type))
    .filter(([, { sign }]) => sign !== undefined && existsSync(join(project.directory, sign)))
    .map(([type]) => ({
      title: `nothing is waiting for "${type}"`,
      async run() {
        const warning = await (await loadPlugin(type)).warnIfLeftOut?.(project);
        return warning === undefined ? undefined : { warning };
      },
    }));
}

/** Warns of the uploads that detection has left out. */
export function uploadChecks({ config }: LoadedProject): Check[] {
  return describeLeftOutUploads(config.entries.map(({ type, raw }) => ({ ...raw, type }))).map((text) => ({
    title: 'every package is uploaded',
    run: async () => ({
      warning: `${text}. To change that, run \`foundry init\` and remove "publish" from that entry`,
    }),
  }));
}

function shallowChecks(project: Project): Check[] {
  const warning =
    'This clone is too shallow to show what a release changes. Run `git fetch --unshallow --tags`, or commit a config from `foundry init`';
  const run = async (): Promise<Finding> =>
    (await readRecentReleases(project)).history.length < 2 ? { warning } : undefined;
  return project.repository?.shallow ? [{ title: 'the earlier releases are at hand', run }] : [];
}
