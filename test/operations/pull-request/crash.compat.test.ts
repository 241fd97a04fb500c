import { expect, test } from 'vitest';
import { messageWithTrailers } from '../../../src/operations/pull-request/trailers.ts';
import { crashEverywhere } from '../../support/crash.ts';
import { commitOnRemote, RELEASE_BRANCH } from '../../support/forges/merge.ts';
import { exits } from '../../support/testing.ts';
import { COMMAND, ciJob, expectCleanCheckout, forgeProject, onBranch, taggedCommit } from './project.ts';

const LIMIT_MS = 900_000;

test('killed anywhere while it makes the request, the next run makes one, and publishes nothing', {
  timeout: LIMIT_MS,
}, async () => {
  await crashEverywhere({
    args: COMMAND,
    async prepare() {
      const { box, forge } = await forgeProject('gitea');
      const verify = () => {
        expect(forge.requests.all).toMatchObject([{ state: 'open', body: expect.stringContaining('speak') }]);
        expect(box.remoteGit('log', '--format=%s', `main..${RELEASE_BRANCH}`)).toBe('Release 1.1.0');
        expect(onBranch(box, 'CHANGELOG.md').match(/speak/g)).toHaveLength(1);
        expect([box.git('tag'), box.remoteGit('tag'), forge.releases]).toEqual(['v1.0.0', 'v1.0.0', []]);
        expectCleanCheckout(box);
      };
      return { box, verify };
    },
  });
});

test('killed anywhere while it publishes, the same clone or another runner finishes', {
  timeout: LIMIT_MS,
}, async () => {
  let crashes = 0;
  await crashEverywhere({
    args: COMMAND,
    async prepare() {
      const { box, forge } = await forgeProject('github');
      forge.requests.add({ head: RELEASE_BRANCH, base: 'main', title: 'Release 1.1.0', body: '' });
      // As a run would make it, which takes much longer.
      const targets = [{ version: '1.1.0', tag: 'v1.1.0' }];
      const proposal = { targets, branch: RELEASE_BRANCH, base: box.git('rev-parse', 'HEAD'), kept: [] };
      box.git('push', '--quiet', 'origin', `HEAD:refs/heads/${RELEASE_BRANCH}`);
      commitOnRemote(box, RELEASE_BRANCH, messageWithTrailers('Release 1.1.0', proposal, ''), { VERSION: '1.1.0\n' });
      const merged = forge.requests.merge('squash');
      commitOnRemote(box, 'main', 'docs: later', { 'later.md': '' });
      box.git('pull', '--quiet');
      const isElsewhere = crashes++ % 2 === 1;
      const verify = () => {
        expect([taggedCommit(box, 'v1.1.0'), forge.releases.length, forge.requests.open]).toEqual([merged, 1, []]);
        if (!isElsewhere) expectCleanCheckout(box);
      };
      const elsewhere = () => exits(0, box.foundry(COMMAND, ciJob(box, 'job')));
      return { box, verify, recover: isElsewhere ? elsewhere : undefined };
    },
  });
});
