import type { Git } from './git.ts';

/** The oldest commit between `parent` and HEAD that carries this message. A hook may have added to it. */
export async function findCommitByMessage(
  git: Git,
  parent: string | undefined,
  message: string,
): Promise<string | undefined> {
  const head = await git.commitOf('HEAD');
  if (head === undefined || head === parent) return undefined;
  const known = parent !== undefined && (await git.commitOf(parent)) !== undefined;
  const subject = (message.trim().split('\n')[0] ?? '').trim().replace(/[^\w\s]/g, '\\$&');
  const whole = new RegExp(`(?<![\\w.])${subject}(?![\\w-]|\\.\\w)`);
  const log = await git.output([
    'log',
    '-z',
    '--no-show-signature',
    '--encoding=UTF-8',
    '--first-parent',
    '--reverse',
    '--max-count=1000',
    '--format=%H %s',
    head,
    ...(known ? [`^${parent}`] : []),
    '--',
  ]);
  return log
    .split('\0')
    .find((entry) => whole.test(entry))
    ?.split(' ')[0];
}
