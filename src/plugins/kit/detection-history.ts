/** The project's last releases, newest first. It is empty where there is no release yet. */
export type ReleaseHistory = readonly PastRelease[];

export interface PastRelease {
  /** The tags on its commit. */
  tags: PastTag[];
  commit: string;
  /** The subject of the commit that set the version: the tagged one, or one shortly before it. */
  subject: string;
  /** The text files that it changed. */
  files: ChangedFile[];
}

export interface PastTag {
  name: string;
  /** As the tag spells it. */
  version: string;
}

export interface ChangedFile {
  /** From the project's folder, with forward slashes. */
  path: string;
  hunks: Hunk[];
}

/** Neighbouring lines that changed, without their line ends. */
export interface Hunk {
  removed: string[];
  added: string[];
  /** The number of the first added line, from 1. */
  line: number;
}
