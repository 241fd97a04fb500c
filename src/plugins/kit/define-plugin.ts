import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Contribution, PlanContext, PluginHooks } from './plugin.ts';

/** Marks a plugin, whichever copy of the library defined it. */
export const PLUGIN = Symbol.for('foundry-release.plugin');

export interface PluginDefinition<Options = undefined, Input = Options> extends Omit<PluginHooks<Options>, 'plan'> {
  /** Its name in marks, unless the entry has a `mark`. By default the last part of its module's name. */
  name?: string;
  /** Checks the entry's `options`. Any Standard Schema validator will do: Valibot, Zod, ArkType. */
  options?: StandardSchemaV1<Input, Options>;
  plan(options: Options, context: PlanContext): Contribution | Promise<Contribution>;
}

/** Makes a release command of your own. Export it as a module's default, or list it in a `foundry.config.*`. */
export function definePlugin<Options = undefined, Input = Options>(
  definition: PluginDefinition<Options, Input>,
): PluginDefinition<Options, Input> {
  return Object.assign({ [PLUGIN]: true }, definition);
}
