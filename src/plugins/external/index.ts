import * as v from 'valibot';
import type { Plugin } from '../kit/plugin.ts';

const definition = v.custom<object>(
  (value) => typeof value === 'object' && value !== null,
  'expected a module or what definePlugin() gives',
);

const fields = v.strictObject({
  module: v.optional(
    v.pipe(
      v.union([v.pipe(v.string(), v.nonEmpty('expected a package or a file')), definition]),
      v.description('A package or a file whose default export is made with definePlugin.'),
    ),
  ),
  plugin: v.optional(
    v.pipe(definition, v.description('In a foundry.config.*: the plugin itself, in place of "module".')),
  ),
  options: v.optional(v.pipe(v.unknown(), v.description("The plugin's own options."))),
});

/** Stands in the config for a plugin from anyone, which takes its place once it is loaded. */
export const plugin: Plugin<v.InferOutput<typeof fields>> = {
  options: v.pipe(
    fields,
    v.check(
      (entry) => (entry.module === undefined) !== (entry.plugin === undefined),
      'expected "module": a package or a file',
    ),
  ),
  resolve: async (entry, directory) =>
    (await import('./load.ts')).loadExternalPlugin(entry.module ?? entry.plugin ?? '', entry.options, directory),
  plan: () => Promise.reject(new Error('A plugin is resolved before it is planned')),
};
