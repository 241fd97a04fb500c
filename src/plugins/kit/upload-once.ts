import type { StepContext } from '../../engine/step.ts';
import { Problem } from '../../system/problem.ts';
import { mayHaveRunElsewhere } from './facts.ts';

/** Why an upload failed: the registry has it, the registry said no, or we cannot know whether it was stored. */
export interface Rejection {
  kind: 'exists' | 'refused' | 'unclear';
  problem: Problem;
}

/** How an upload ended. `silent` is a tool that exited with 0 and gave no receipt. */
export type UploadOutcome = 'accepted' | 'silent' | 'not-sent' | Rejection;

export interface Upload {
  /** The fact that keeps how far it got. */
  key: string;
  label: string;
  /** Whether the registry shows it, ours or not. */
  isListed(): Promise<boolean>;
}

type Stage = 'sent' | 'accepted' | 'refused';

/** A registry may hide what it has accepted for a while; the journal still knows. */
export function wasAccepted(context: StepContext, key: string): boolean {
  return context.recall<Stage>(key) === 'accepted';
}

/**
 * Uploads to a registry that takes each thing once, and gives those that `send` did not get to.
 * Where it throws, the step's `isDone` tells whose copy is there.
 */
export async function uploadOnce<Item extends Upload>(
  context: StepContext,
  uploads: readonly Item[],
  send: () => Promise<(upload: Item) => UploadOutcome>,
): Promise<Item[]> {
  const sentBefore = uploads.filter(({ key }) => mayBeStored(context, key));
  for (const { key } of uploads) await context.remember(key, 'sent');
  const outcomeOf = await send();
  const problems: Problem[] = [];
  for (const upload of uploads) {
    const problem = await settle(context, upload, outcomeOf(upload), sentBefore.includes(upload));
    if (problem) problems.push(problem);
  }
  if (problems[0]) throw problems[0];
  return uploads.filter((upload) => outcomeOf(upload) === 'not-sent');
}

export function mayBeStored(context: StepContext, key: string): boolean {
  const stage = context.recall<Stage>(key);
  return stage === undefined ? mayHaveRunElsewhere(context) : stage !== 'refused';
}

async function settle(
  context: StepContext,
  { key, label, isListed }: Upload,
  outcome: UploadOutcome,
  wasSentBefore: boolean,
): Promise<Problem | undefined> {
  const reached = async (stage: Stage): Promise<undefined> => void (await context.remember(key, stage));
  if (outcome === 'accepted') return reached('accepted');
  if (outcome === 'not-sent') return wasSentBefore ? undefined : reached('refused');
  if (outcome === 'silent') {
    if (await isListed()) return reached('accepted');
    return new Problem(`${label} was not uploaded: the tool gave no receipt, and the registry does not list it`, {
      advice: 'Look at what the tool printed.',
    });
  }
  if (outcome.kind !== 'unclear' && !wasSentBefore) await reached('refused');
  if (outcome.kind !== 'exists' || !wasSentBefore) return outcome.problem;
  // The next try starts by comparing it with ours.
  if (await isListed()) return new Problem(`the registry has ${label} already`, { transient: true });
  context.note(`The registry has ${label} from an earlier try.`);
  return reached('accepted');
}
