import type { Sandbox } from '../sandbox.ts';
import { type MergeMethod, type MergeOptions, mergeOnRemote } from './merge.ts';

export type StoredRequest = {
  number: number;
  head: string;
  base: string;
  title: string;
  body: string;
  state: 'open' | 'closed' | 'merged';
  isFromFork?: boolean;
  merge?: { method: MergeMethod; commit: string; head: string; messages: string[] };
};

/** A repository's pull or merge requests. */
export class RequestStore {
  /** Oldest first. */
  readonly all: StoredRequest[] = [];

  constructor(private readonly box: Sandbox) {}

  get open(): StoredRequest[] {
    return this.all.filter(({ state }) => state === 'open');
  }

  add(fields: Omit<StoredRequest, 'number' | 'state'>): StoredRequest {
    this.all.push({ ...fields, number: this.all.length + 1, state: 'open' });
    return this.all.at(-1)!;
  }

  get(number: string): StoredRequest | undefined {
    return this.all[Number(number) - 1];
  }

  isOpen(head: string, base: string): boolean {
    return this.open.some((one) => one.head === head && one.base === base && !one.isFromFork);
  }

  tipOf(branch: string): string {
    return this.box.remoteGit('for-each-ref', '--format=%(objectname)', `refs/heads/${branch}`);
  }

  /** Merges the newest open request. A squash gets a message that says nothing of the release. */
  merge(method: MergeMethod, options: MergeOptions = {}): string {
    const request = this.open.findLast(({ base }) => base === (options.base ?? 'main'))!;
    const head = this.tipOf(request.head);
    const messages = this.box
      .remoteGit('log', '-z', '--format=%B', head, `^${request.base}`)
      .split('\0')
      .filter(Boolean);
    const commit = mergeOnRemote(this.box, method, { ...options, head: request.head });
    Object.assign(request, { state: 'merged', merge: { method, commit, head, messages } });
    return commit;
  }
}
