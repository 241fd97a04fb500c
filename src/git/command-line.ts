import { describeCommand } from '../system/command.ts';

/** A git command for a message, quoted so that it can be pasted. */
export function gitLine(...args: string[]): string {
  return describeCommand({ file: 'git', args });
}
