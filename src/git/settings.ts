/** How a project's releases use git. The entry that commits supplies them, and the core acts on them. */
export interface GitSettings {
  /** The tag's template: `false` for no tags, missing for the repository's own style. */
  tag?: string | false | undefined;
  /** Tag templates of single packages, by name. */
  tags?: Readonly<Record<string, string>> | undefined;
  remote?: string | undefined;
  push: boolean;
  commit: boolean;
  sign?: boolean | undefined;
  /** Pathspecs of new files for the release commit. */
  add?: string | string[] | undefined;
}
