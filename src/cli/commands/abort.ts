import { abort } from '../../operations/abort.ts';
import type { Invocation } from '../invocation.ts';

export async function run(invocation: Invocation): Promise<number> {
  return (await abort({ ...invocation.loaded, yes: invocation.flags.yes }, invocation.follow('report'))).exitCode;
}
