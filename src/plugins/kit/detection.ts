import type { Package, WorkspaceMode } from '../../versioning/package.ts';
import type { ReleaseHistory, VersionLines } from './detection-history.ts';
import type { Project } from './project.ts';

export type * from './detection-history.ts';

/**
 * A part of a config. In any object of it, the key `//` holds the evidence for that object, and `//<key>` the evidence
 * for that key. `init` writes them as comments.
 */
export type DetectedOptions = Record<string, unknown>;

/** As the value of `workspaces` from `detect`: the mode is to be told from the tags. */
export const MODE_FROM_TAGS = 'from tags';

/** A key of detected options. With true, the entry is listed after the project's scripts. */
export const AFTER_SCRIPTS = '//afterScripts';

/**
 * How a plugin takes part in `init`, and in a run with no config. Detection runs again on a resume, when the files may
 * hold the new version and the history the new tag. It must then give the same entries.
 */
export interface Detection<Options = unknown> {
  /** The options that suit the project's files, or nothing where the plugin has no work here. */
  detect?(project: Project, history?: ReleaseHistory): Promise<DetectedOptions | undefined>;
  /** In place of `detect`, for options that depend on the history and on what the other plugins have detected. */
  learn?(project: Project, findings: Findings): Promise<DetectedOptions | undefined>;
  /** The project's own scripts that its ecosystem's tools would run in a release, and that this plugin does not. */
  scripts?(options: Options, project: Project, history: ReleaseHistory): Promise<ProjectScript[]>;
  /** Whether the upload stays although the registry seems to have none of the project's releases. */
  isMeantForRegistry?(options: Options, project: Project, history: ReleaseHistory): Promise<boolean>;
  /** Files in the project's folder that it keeps up to date beside the manifests, such as lock files. */
  alsoEdits?: readonly string[];
  /** Asked where a config leaves this built-in out although its `sign` exists: what the release will leave undone. */
  warnIfLeftOut?(project: Project): Promise<string | undefined>;
}

export interface Findings {
  /** Only this project's releases, where the repository has tags of others too. */
  history: ReleaseHistory;
  /** Missing for a single project. */
  workspace: { mode: WorkspaceMode; packages: Package[] } | undefined;
  /** The tag template of the project, or of each independent package by its name. */
  tagStyles: string | ReadonlyMap<string, string>;
  /** The files in which other entries set the version. */
  manifests: string[];
  /** The lines that releases keep up to date, without those that other entries edit. */
  versionLines: VersionLines[];
  scripts: ProjectScript[];
}

export interface ProjectScript {
  /** Its own name, which becomes its mark. */
  name: string;
  /** What it does, with the scripts that it calls. */
  text: string;
  /** The shell line that runs it, and that line's key in the config. */
  line: string;
  key: 'verify' | 'updateFiles' | 'commit' | 'publish';
  evidence: string;
  /** Whether a config that holds this text runs it. */
  isRunBy(configText: string): boolean;
}
