import { status } from '../../operations/status.ts';
import { statusText } from '../../ui/report-text.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  return invocation.report((io) => status(invocation.loaded, io), statusText);
}
