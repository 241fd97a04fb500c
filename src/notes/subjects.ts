import type { Target } from '../versioning/target.ts';

/** A release's target, or a range that `foundry notes` was given, which has no version. */
export type NotesTarget = Omit<Target, 'version'> & { version?: string | undefined };

/** The packages of a fixed or shared workspace, each as a target of its own, for its own changelog. */
export function packageTargets<Whole extends NotesTarget>(target: Whole): (Whole & { name: string })[] {
  return (target.packages ?? []).map((member) => ({
    ...target,
    packages: undefined,
    outsideCommits: undefined,
    ...member,
  }));
}
