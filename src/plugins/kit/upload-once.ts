import { setTimeout as sleep } from 'node:timers/promises';
import type { StepContext } from '../../engine/step.ts';
import { networkTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';

/** Why an upload failed: the registry has it, the registry said no, or we cannot know whether it was stored. */
export interface Rejection {
  kind: 'exists' | 'refused' | 'unclear';
  problem: Problem;
}

interface Upload {
  /** The fact that keeps how far it got. */
  key: string;
  label: string;
  send(): Promise<Rejection | undefined>;
  /** Whether the registry shows it, ours or not. */
  isListed(): Promise<boolean>;
}

type Stage = 'sent' | 'accepted' | 'refused';

const POLL_MS = 500;

/** A registry may hide what it has accepted for a while; the journal still knows. */
export function wasAccepted(context: StepContext, key: string): boolean {
  return context.recall<Stage>(key) === 'accepted';
}

export function mayBeStored(context: StepContext, key: string): boolean {
  return wasAccepted(context, key) || context.recall<Stage>(key) === 'sent';
}

/** Uploads to a registry that takes each thing once. Where it throws, the step's `isDone` tells whose copy is there. */
export async function uploadOnce(context: StepContext, { key, label, send, isListed }: Upload): Promise<void> {
  const sentBefore = mayBeStored(context, key);
  await context.remember(key, 'sent');
  const rejection = await send();
  if (!rejection) return context.remember(key, 'accepted');
  if (rejection.kind !== 'unclear' && !sentBefore) await context.remember(key, 'refused');
  if (rejection.kind !== 'exists' || !sentBefore) throw rejection.problem;
  context.note(`The registry has ${label} from an earlier try. Waiting for it to show.`);
  for (const deadline = Date.now() + networkTimeoutMs(); Date.now() < deadline; ) {
    // The next try starts by comparing it with ours.
    if (await isListed()) throw new Problem(`the registry has ${label} already`, { transient: true });
    await sleep(POLL_MS, undefined, { signal: context.signal });
  }
  context.warn(`The registry does not show ${label} yet, so its checksum could not be compared.`);
  await context.remember(key, 'accepted');
}
