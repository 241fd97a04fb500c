import type { Target } from './target.ts';

/** What is being released. It is fixed in the journal, so it is the same in every run. */
export type Release = {
  /** The one target's version; for independent packages, their `<name>@<version>` joined by `, `. */
  version: string;
  message: string;
  targets: Target[];
  /** `YYYY-MM-DD`. */
  date: string;
  /** The commit that the release started from. */
  head?: string;
  branch?: string;
};
