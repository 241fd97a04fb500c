/** What can stand in place of a version. Completion loads this file, so it imports nothing. */
export const BUMP_NAMES: readonly string[] = [
  'auto',
  'patch',
  'minor',
  'major',
  'prerelease',
  'prepatch',
  'preminor',
  'premajor',
];
