/** `maybe`: a step failed that cannot tell how far it got. */
export type Exposure = 'nothing' | 'maybe' | 'something';

/** What the steps that are left need of the files: `user-code` is a shell line or script, and `packages` a build. */
export type FilesNeeded = 'none' | 'user-code' | 'packages';

export interface ChangedSource {
  exposure: Exposure;
  filesNeeded: FilesNeeded;
  /** HEAD is the release's own branch, so a new release commit can be made there. */
  onReleaseBranch: boolean;
  force: boolean;
}

/** What a resume does where the source is not what the finished steps saw. */
export function decideOnChangedSource({
  exposure,
  filesNeeded,
  onReleaseBranch,
  force,
}: ChangedSource): 'prepare-again' | 'continue' | 'refuse' {
  if (exposure === 'nothing' || (exposure === 'maybe' && force)) return onReleaseBranch ? 'prepare-again' : 'refuse';
  // The change may be the fix that the user wants released, so going on without it must be their choice.
  if (exposure === 'maybe') return 'refuse';
  return filesNeeded === 'none' || (filesNeeded === 'user-code' && force) ? 'continue' : 'refuse';
}
