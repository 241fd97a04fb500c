import type { Project } from './project.ts';

/** How a plugin takes part in `init`, and in a run with no config. */
export interface Detection {
  /** The options that suit this project, or nothing where the plugin has no work here. */
  detect?(project: Project): Promise<Record<string, unknown> | undefined>;
}
