/** Moves a ref of the remote, but only from where we last saw it. */
export interface RefUpdate {
  ref: string;
  /** Empty to delete the ref. */
  commit: string;
  /** Empty where the ref must not exist yet. */
  expected: string;
}

/** A ref that is sent in the release's own push, so that it needs no connection of its own: the journal's. */
export interface ExtraRef {
  /** What to send with the push that is about to start. */
  prepare(): Promise<RefUpdate | undefined>;
  accepted(update: RefUpdate): void;
  /** The push failed, so the ref goes by itself. Throws where the release must not go on. */
  pushAlone(): Promise<void>;
}

/** The flag and the refspec for `git push`. */
export function updateArguments({ ref, commit, expected }: RefUpdate): { lease: string; refspec: string } {
  return { lease: `--force-with-lease=${ref}:${expected}`, refspec: `${commit}:${ref}` };
}
