import type { Readable } from 'node:stream';
import { mask, safeCut } from './secrets.ts';

const KEPT_CHARACTERS = 1 << 20;
const UNFINISHED_WORD_MS = 200;

export interface FollowedOutput {
  /** The end of what has come so far, not masked. */
  kept(): string;
  /** Shows what was held back, and stops reading. */
  end(): void;
}

/** Shows a command's output as it comes, masked. What may be the start of a secret is held back until more comes. */
export function followOutput(stream: Readable | null, show: (text: string) => void): FollowedOutput {
  let kept = '';
  let held = '';
  let timer: NodeJS.Timeout | undefined;
  const showUpTo = (cut: number): void => {
    clearTimeout(timer);
    if (cut > 0) show(mask(held.slice(0, cut)));
    held = held.slice(cut);
  };
  const onData = (chunk: string): void => {
    kept = (kept + chunk).slice(-KEPT_CHARACTERS);
    held += chunk;
    showUpTo(safeCut(held, { wholeWords: true }));
    if (held) timer = setTimeout(() => showUpTo(safeCut(held, { wholeWords: false })), UNFINISHED_WORD_MS);
  };
  stream?.setEncoding('utf8').on('data', onData);
  return {
    kept: () => kept,
    end: () => {
      showUpTo(held.length);
      stream?.off('data', onData);
      (stream as (Readable & { unref?(): void }) | null)?.unref?.();
    },
  };
}
