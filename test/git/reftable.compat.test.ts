import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { condaBin } from '../support/sandbox.ts';
import { expectFinished, gate, openGate, versionFile } from '../support/stories.ts';
import { exits, sandbox } from '../support/testing.ts';

test.runIf(existsSync(join(condaBin, 'git'))).for([
  { GIT_DEFAULT_REF_FORMAT: 'reftable', GIT_DEFAULT_HASH: 'sha1' },
  { GIT_DEFAULT_REF_FORMAT: 'reftable', GIT_DEFAULT_HASH: 'sha256' },
])(
  'with reftable and $GIT_DEFAULT_HASH, a release is aborted, stopped, and finished by another runner',
  async (env) => {
    const box = await sandbox({
      VERSION: '1.0.0\n',
      '.foundryrc': { releaseCommands: ['changelog', versionFile, 'git', gate()] },
    });
    Object.assign(box.env, env, { CI: 'true', PATH: [condaBin, box.env.PATH].join(delimiter) });
    box.initGit().git('tag', 'v1.0.0');
    box.commit('feat: speak').git('push', '--quiet', '--tags', 'origin', 'main');
    expect([box.exists('.git/reftable'), box.exists('../remote.git/reftable')]).toEqual([true, true]);

    await exits(0, box.foundry('release auto --until publish'));
    await exits(0, box.foundry('abort --yes'));
    expect([box.git('tag'), box.git('log', '-1', '--format=%s')]).toEqual(['v1.0.0', 'feat: speak']);

    await exits(1, box.foundry('release auto'));
    openGate(box);
    box.git('clone', '--quiet', box.remote, '../runner');
    await exits(0, box.foundry('resume', { cwd: '../runner' }));
    expectFinished(box, { version: '1.1.0' });
  },
);
