import { expect, test } from 'vitest';
import { crashEverywhere } from '../../support/crash.ts';
import { commitOnRemote, RELEASE_BRANCH } from '../../support/forges/merge.ts';
import { exits } from '../../support/testing.ts';
import { COMMAND, ciJob, expectCleanCheckout, forgeProject, onBranch, runOnPush, taggedCommit } from './project.ts';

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

test.each(['the same clone', 'another runner'])(
  'killed anywhere while it publishes, %s finishes',
  { timeout: LIMIT_MS },
  async (where) => {
    await crashEverywhere({
      args: COMMAND,
      async prepare() {
        const { box, forge } = await forgeProject('github');
        await runOnPush(box);
        const merged = forge.requests.merge('squash');
        commitOnRemote(box, 'main', 'docs: later', { 'later.md': '' });
        box.git('pull', '--quiet');
        const verify = () => {
          expect([taggedCommit(box, 'v1.1.0'), forge.releases.length, forge.requests.open]).toEqual([merged, 1, []]);
          if (where === 'the same clone') expectCleanCheckout(box);
        };
        const elsewhere = () => exits(0, box.foundry(COMMAND, ciJob(box, 'job')));
        return { box, verify, recover: where === 'the same clone' ? undefined : elsewhere };
      },
    });
  },
);
