import { join } from 'node:path';
import { isPositional } from '../../config/entries.ts';
import { PHASES } from '../../config/phases.ts';
import { fingerprintOf, refuseDuplicateMarks } from '../../engine/marks.ts';
import { BUILT_INS } from '../../plugins/built-ins.ts';
import type { ActionStep, Check, PluginStep, Release } from '../../plugins/kit/plugin.ts';
import { keepSecret } from '../../system/secrets.ts';
import { safeName, workFolder } from '../journal/folder.ts';
import type { LoadedEntry } from '../project/loaded-entry.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { checkConditions } from './conditions.ts';
import { editStep } from './edit-step.ts';
import { withPackSteps } from './pack-steps.ts';
import type { PlannedStep } from './planned-step.ts';

export interface Plan {
  release: Release;
  /** In the order in which they run. */
  steps: PlannedStep[];
  /** With the register steps that this version does not run. */
  everyStep: PlannedStep[];
  checks: (Check & { entry: LoadedEntry })[];
}

/** Config and release to steps and checks. It changes nothing. */
export async function makePlan(loaded: LoadedProject, release: Release, otp?: string): Promise<Plan> {
  const { project, config } = loaded;
  const contributions = await Promise.all(
    config.entries.map(async (entry) => {
      const { name, plugin, options } = entry;
      const folder = join(workFolder(loaded.folder), 'entries', safeName(name));
      return {
        entry,
        ...(await plugin.plan(options, {
          project,
          release,
          name,
          folder,
          otp,
          keepSecret,
          builtIns: Object.keys(BUILT_INS),
        })),
      };
    }),
  );
  const placed = contributions.flatMap(({ entry, steps }) =>
    steps.filter(({ phase }) => !entry.replacedPhases?.includes(phase)).map((step) => placeStep(step, entry, loaded)),
  );
  const ordered = PHASES.flatMap((phase) => placed.filter((step) => step.phase === phase));
  refuseDuplicateMarks(ordered.map(({ mark }) => mark));
  const checked = checkConditions(ordered);
  const packings = new Map(contributions.flatMap(({ entry, packing }) => (packing ? [[entry, packing]] : [])));
  const running = registers(loaded, release) ? checked : checked.filter(({ phase }) => phase !== 'register');
  return {
    release,
    steps: withPackSteps(running, packings),
    everyStep: withPackSteps(checked, packings),
    checks: contributions.flatMap(({ entry, checks = [] }) => checks.map((check) => ({ ...check, entry }))),
  };
}

export function registers({ config }: LoadedProject, { targets }: Release): boolean {
  return targets.some(({ version }) => version === config.registerVersion.replace(/^v/, ''));
}

function placeStep(step: PluginStep, entry: LoadedEntry, loaded: LoadedProject): PlannedStep {
  const mark = [step.phase, entry.name, step.part].filter(Boolean).join(':');
  const action: ActionStep = 'edits' in step ? editStep(step, loaded) : step;
  const { line } = action;
  const fingerprint = line && isPositional(entry.raw) ? fingerprintOf(line) : undefined;
  return {
    fingerprint,
    ...step,
    ...action,
    mark,
    entry,
    runsUserCode: entry.plugin.runsUserCode === true && !action.question,
    when: entry.when ?? action.when,
    always: entry.always ?? action.always,
  };
}
