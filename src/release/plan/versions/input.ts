import type { Answer, Question } from '../../../engine/step.ts';
import type { GitSettings } from '../../../git/settings.ts';
import type { Project } from '../../../plugins/kit/plugin.ts';
import type { BumpRules } from '../../../versioning/bump.ts';
import type { Tag } from '../../../versioning/version-tags.ts';
import type { Sources } from './sources.ts';

/** All that gathering the planner's facts works with. */
export interface VersionInput {
  project: Project;
  sources: Sources;
  /** The tags in HEAD's history, before any fetch. */
  tags: readonly Tag[];
  /** Missing where no entry commits and tags. */
  git: Pick<GitSettings, 'tag' | 'tags'> | undefined;
  bumps: BumpRules | undefined;
  /** Missing history may be fetched. */
  fetch: boolean;
  ask: ((question: Question) => Promise<Answer | undefined>) | undefined;
  note(text: string): void;
  warn(text: string): void;
}

/** How much a request needs to know. Each costs time, so a plain request asks for none. */
export interface Needs {
  /** Where the last release is, and the history since then. */
  history: boolean;
  /** What the commits since then say. */
  commits: boolean;
  /** Whether a version with no tag is on its registry. */
  registry: boolean;
}
