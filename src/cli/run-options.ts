import type { RunOptions, VersionOptions } from '../release/project/options.ts';
import { Problem } from '../system/problem.ts';
import type { Invocation } from './invocation.ts';

export function runOptions({ loaded, flags: { dryRun, until, skip, answer = [], yes, otp } }: Invocation): RunOptions {
  return { ...loaded, dryRun, until, skip, answers: Object.fromEntries(answer.map(splitAnswer)), yes, otp };
}

export function versionOptions({ argument, flags }: Invocation): VersionOptions {
  return { version: argument, preid: flags.preid, packages: flags.package };
}

function splitAnswer(answer: string): [mark: string, value: string] {
  const sign = answer.indexOf('=');
  if (sign > 0) return [answer.slice(0, sign), answer.slice(sign + 1)];
  // It is not repeated here, because it may be a secret.
  throw new Problem('An --answer does not say which prompt it is for.', {
    advice: 'Write it as `--answer <mark>=<value>`.',
  });
}
