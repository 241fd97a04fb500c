import { check } from '../../operations/check.ts';
import type { Invocation } from '../invocation.ts';
import { versionOptions } from '../run-options.ts';

export async function run(invocation: Invocation): Promise<number> {
  return (await check({ ...invocation.loaded, ...versionOptions(invocation) }, invocation.follow('report'))).exitCode;
}
