import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_INS, type BuiltIn } from '../plugins/built-ins.ts';
import type { Check, Release } from '../plugins/kit/plugin.ts';
import { loadPlugin } from '../release/project/loaded-config.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { goMajorChecks } from './go-major.ts';

/** Checks that only warn: of what the project usually does in a release, and this one would leave undone. */
export function habitChecks(loaded: LoadedProject, release: Release): Check[] {
  return [...goMajorChecks(loaded.project, release), ...leftOutChecks(loaded)];
}

function leftOutChecks({ project, config }: LoadedProject): Check[] {
  return Object.entries<BuiltIn & { sign?: string }>(BUILT_INS)
    .filter(([type]) => !config.entries.some((entry) => entry.type === type))
    .filter(([, { sign }]) => sign !== undefined && existsSync(join(project.directory, sign)))
    .map(([type]) => ({
      title: `nothing is waiting for "${type}"`,
      async run() {
        const warning = await (await loadPlugin(type)).warnIfLeftOut?.(project);
        return warning === undefined ? undefined : { warning };
      },
    }));
}
