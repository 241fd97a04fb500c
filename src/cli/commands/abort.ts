import { abort } from '../../release/abort.ts';
import type { Invocation } from '../invocation.ts';

export async function run(invocation: Invocation): Promise<number> {
  return (await abort({ ...invocation.site, yes: invocation.flags.yes }, invocation.follow('report'))).exitCode;
}
