import type { Phase } from '../../config/phases.ts';
import type { Entry } from '../../config/validate.ts';
import type { Plugin } from '../../plugins/kit/plugin.ts';

export interface LoadedEntry extends Entry {
  plugin: Plugin;
  /** The plugin of foundry 4 that this built-in stands in for. */
  standsInFor?: string;
  /** Phases in which the user's own line replaces its steps. */
  replacedPhases?: Phase[];
}
