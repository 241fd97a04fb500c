import { release } from '../../operations/release.ts';
import type { Invocation } from '../invocation.ts';
import { runOptions, versionOptions } from '../run-options.ts';

export async function run(invocation: Invocation): Promise<number> {
  const { from, message, pr } = invocation.flags;
  const options = { ...runOptions(invocation), ...versionOptions(invocation), from, message, pr };
  return (await release(options, invocation.follow('events'))).exitCode;
}
