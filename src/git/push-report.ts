import type { Finished } from '../system/command.ts';
import { isTransientError } from './remote.ts';

/** What `git push --porcelain` said. */
export interface PushReport {
  exitCode: number;
  /** The refs that the remote took, or already had, by full name. */
  accepted: Set<string>;
  /** The refs that were rejected for a reason of their own, and not only because the push was atomic. */
  rejected: Map<string, string>;
  /** The server has no atomic push, so nothing was sent. */
  lacksAtomic: boolean;
  transient: boolean;
  /** The reason for a failure, in a line. */
  cause: string;
}

export function readPushReport({ exitCode, stdout, stderr }: Finished): PushReport {
  // git does not translate these lines. A pre-push hook's output is among them.
  const rows = [...stdout.matchAll(/^([ +*=!-])\t[^\t:]*:([^\t]+)\t(.*?)\r?$/gm)].map(
    ([, flag, ref = '', summary = '']) => ({
      isRejected: flag === '!',
      ref,
      summary,
    }),
  );
  const ownFailures = rows.filter(({ isRejected, summary }) => isRejected && !/\(atomic \w+ fail\w+\)$/.test(summary));
  const reason = ownFailures[0]?.summary;
  const lines = stderr.split('\n').map((line) => line.trim());
  // Gitea frames its reason with lines that say only "error:".
  const message =
    lines.find((line) => /^remote: (?!error:$)\S/.test(line)) ?? (reason ? undefined : lines.find(Boolean));
  return {
    exitCode,
    accepted: new Set(rows.filter(({ isRejected }) => !isRejected).map(({ ref }) => ref)),
    rejected: new Map(ownFailures.map(({ ref, summary }) => [ref, summary])),
    // The flag's name is in this message in every language.
    lacksAtomic: exitCode !== 0 && rows.length === 0 && stderr.includes('--atomic'),
    transient: reason === undefined && isTransientError(stderr),
    cause: [message, reason].filter(Boolean).join(' '),
  };
}
