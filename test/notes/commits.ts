import { createHash } from 'node:crypto';
import type { Commit } from '../../src/git/log.ts';

export function hashOf(index: number): string {
  return createHash('sha1').update(String(index)).digest('hex');
}

/** Messages, oldest first, as the log gives their commits: newest first. */
export function commitsOf(messages: string[]): Commit[] {
  const commits = messages.map((message, index) => {
    const [subject = '', ...lines] = message.split('\n');
    return { hash: hashOf(index), parents: [], subject, body: lines.join('\n').trim(), files: [] };
  });
  return commits.reverse();
}
