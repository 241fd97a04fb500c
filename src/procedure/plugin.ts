import * as v from 'valibot';
import { PROCEDURE } from '../config/entries.ts';
import { PHASES } from '../config/phases.ts';
import type { Plugin } from '../plugins/kit/plugin.ts';
import { isRecord } from '../system/json.ts';
import { soleTarget } from '../versioning/target.ts';
import { CompiledScript } from './compile.ts';
import type { Script } from './script.ts';

const options = v.strictObject({
  procedure: v.custom<{ [PROCEDURE]: Script }>(
    (value) => isRecord(value) && PROCEDURE in value,
    'expected what procedure() gives, in a foundry.config.* file',
  ),
  phase: v.optional(v.picklist(PHASES)),
});

/** A script as an entry of `releaseCommands`. */
export const plugin: Plugin<v.InferOutput<typeof options>> = {
  options,
  runsUserCode: true,
  async plan({ procedure: { [PROCEDURE]: script }, phase = script.phase ?? 'publish' }, { name, project, release }) {
    const { version, message, targets } = release;
    const { previousVersion, tag } = soleTarget(targets);
    const { steps } = new CompiledScript(script, { version, message, previousVersion, tag }, name, project.directory);
    return { steps: steps.map(({ mark, ...step }) => ({ ...step, phase, part: mark })) };
  },
};
