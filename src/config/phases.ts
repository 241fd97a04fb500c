export const PHASES = ['update-files', 'commit', 'register', 'publish'] as const;

export type Phase = (typeof PHASES)[number];

/** The config key that holds each phase's shell line. */
export const PHASE_KEYS = {
  'update-files': 'updateFiles',
  commit: 'commit',
  register: 'register',
  publish: 'publish',
} as const satisfies Record<Phase, string>;

/** Whether the step with this mark does what cannot be taken back. */
export function isPublicMark(mark: string): boolean {
  return /^(register|publish):/.test(mark);
}
