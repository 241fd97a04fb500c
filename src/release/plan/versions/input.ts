import type { Answer, Question } from '../../../engine/step.ts';
import type { FoundVersion, IndependentPackage, Project, Target } from '../../../plugins/kit/plugin.ts';

/** All that choosing a release's versions works with. */
export interface VersionInput {
  project: Project;
  /** As the user typed it. */
  request: { version?: string | undefined; preid?: string | undefined; packages: readonly string[] };
  /** The plugins' current versions. */
  files: readonly FoundVersion[];
  packages: readonly IndependentPackage[] | undefined;
  /** The git entry's template: `false` for no tags, missing for the repository's own style. */
  tag: string | false | undefined;
  /** A step uses the notes, so even an exact version needs the history since the last release. */
  needsHistory: boolean;
  /** Missing history may be fetched. */
  fetch: boolean;
  ask: ((question: Question) => Promise<Answer | undefined>) | undefined;
  note(text: string): void;
  warn(text: string): void;
}

export interface Choice {
  /** Empty where there is nothing to release. */
  targets: Target[];
  /** A few plain lines on why. */
  explanation: string[];
}
