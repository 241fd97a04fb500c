/** The facts by which a stopped release is prepared again. docs/journal.md describes their values. */
export const SOURCE = 'source';
export const RELEASE_HEAD = 'release-head';
export const RELEASE_MESSAGE = 'release-message';
export const CHECKS_PENDING = 'checks-pending';
export const STALE_STEPS = 'stale-steps';
export const COMMITTED_CHANGES = 'committed-changes';
export const VERIFIED_COMMIT = 'verified-commit';
export const REMOTE_URL = 'remote-url';
