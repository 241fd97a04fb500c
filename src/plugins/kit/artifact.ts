/** The files inside a package. */
export interface PackageContents {
  /** As people know it: `tool@1.2.0`. */
  label: string;
  /** The absolute folder in the project that the files are taken from. */
  directory: string;
  files: PackagedFile[];
  /** The paths in the last published version; nothing where there is none, or the registry cannot tell. */
  publishedFiles?(): Promise<string[] | undefined>;
}

export interface PackagedFile {
  /** Inside the package, with forward slashes and without the archive's own top folder. */
  path: string;
  size: number;
  /** The absolute path that it comes from, where that is not `path` in `directory`; `false` where the packer made it. */
  source?: string | false;
}

/** A file that is uploaded: a tarball, a wheel, a crate, a forge's asset. */
export interface Artifact {
  /** Unique in its entry, and the same on every machine: a package's name, or a file's. */
  id: string;
  /** Absolute. It may lie in the project, as a forge's asset does. */
  path: string;
  /** Missing for a file that is no package, which is then looked at as one file. */
  contents?: PackageContents;
}

export type ArtifactChecksum = {
  id: string;
  size: number;
  /** In hexadecimal. */
  sha256: string;
  /** Of earlier builds from the same commit, which an earlier run may have uploaded. */
  earlierSha256: string[];
};

export type PackedArtifact = ArtifactChecksum & { path: string };
