import type { ReleaseHistory } from './detection-history.ts';
import type { Project } from './project.ts';

export type * from './detection-history.ts';

/**
 * A part of a config. In any object of it, the key `//` holds the evidence for that object, and `//<key>` the evidence
 * for that key. `init` writes them as comments.
 */
export type DetectedOptions = Record<string, unknown>;

/** How a plugin takes part in `init`, and in a run with no config. */
export interface Detection {
  /**
   * The options that suit this project: a list for several entries, or nothing where the plugin has no work here.
   * It runs again on a resume, when the files hold the new version, and must then give the same entries.
   */
  detect?(project: Project, history?: ReleaseHistory): Promise<DetectedOptions | DetectedOptions[] | undefined>;
  /** Asked where a config leaves this built-in out although its `sign` exists: what the release will leave undone. */
  warnIfLeftOut?(project: Project): Promise<string | undefined>;
}
