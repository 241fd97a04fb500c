import { expect, test } from 'vitest';
import { crashEverywhere } from '../../support/crash.ts';
import { expectFinished, gitProject, log, logging, versionFile } from '../../support/stories.ts';
import { exits } from '../../support/testing.ts';

const upload = logging('upload', 'publish', { done: { publish: 'test -f ../log' } });

test('a release that crashes at any journal write or effect is finished by the same command', {
  timeout: 400_000,
}, async () => {
  const places = await crashEverywhere({
    args: 'release minor',
    async prepare() {
      const box = await gitProject([versionFile, 'git', upload]);
      return {
        box,
        verify() {
          expectFinished(box, { version: '1.1.0' });
          expect([box.remoteGit('tag'), log(box)]).toEqual(['v1.1.0', ['upload']]);
        },
      };
    },
  });
  for (const effect of ['write VERSION', 'run git commit', 'run git tag', 'run git push', 'journal ended', 'unlock']) {
    expect(places.join('\n')).toContain(effect);
  }
});

test('a CI job that crashes anywhere in its publish steps is finished on a new runner', {
  timeout: 400_000,
}, async () => {
  const env = { CI: 'true' };
  await crashEverywhere({
    env,
    within: /^publish/,
    async prepare() {
      const box = await gitProject([versionFile, 'git', upload]);
      box.git('clone', '--quiet', box.remote, '../runner');
      let cwd = '.';
      return {
        box,
        async recover() {
          cwd = '../runner';
          await exits(0, box.foundry('release 1.2.0', { cwd, env }));
        },
        verify() {
          expectFinished(box, { cwd });
          expect(log(box)).toEqual(['upload']);
        },
      };
    },
  });
});
