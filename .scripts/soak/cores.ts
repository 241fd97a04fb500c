import { availableParallelism } from 'node:os';

export function onEveryCore(work: () => Promise<void>): Promise<unknown> {
  return Promise.all(Array.from({ length: availableParallelism() }, work));
}
