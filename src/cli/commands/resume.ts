import { resume } from '../../operations/resume.ts';
import type { Invocation } from '../invocation.ts';
import { runOptions } from '../run-options.ts';

export async function run(invocation: Invocation): Promise<number> {
  const options = {
    ...runOptions(invocation),
    from: invocation.argument,
    message: invocation.flags.message,
    force: invocation.flags.force,
  };
  return (await resume(options, invocation.follow('events'))).exitCode;
}
