/** How a plugin takes part in the release notes. */
export interface NotesSource<_Options> {
  /** Its steps use the release notes, so the history since the last release must be at hand. */
  needsHistory?: boolean;
}
