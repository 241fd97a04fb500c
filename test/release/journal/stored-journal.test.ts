import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectFinished, gate, log, logging, openGate, statusOf, versionFile } from '../../support/stories.ts';
import { exits, sandbox } from '../../support/testing.ts';

// Never write this file again: it is what users have on disk.
const FORMAT_1 = readFileSync(new URL('fixtures/format-1.jsonl', import.meta.url));
const THEN = '2026-01-02T03:04:05Z';

test('a release that stopped with a format 1 journal is finished', async () => {
  const ask = { type: 'prompt', mark: 'channel', message: 'Where?', choices: ['staging', 'live'] };
  const live = logging('deploy', 'publish', { when: { channel: 'live' } });
  const releaseCommands = [ask, versionFile, logging('before'), gate(), 'git', live];
  const box = await sandbox({ '.foundryrc': { releaseCommands }, VERSION: '1.0.0\n' });
  // With fixed dates, the commits are those that the journal names.
  Object.assign(box.env, { GIT_AUTHOR_DATE: THEN, GIT_COMMITTER_DATE: THEN });
  box.initGit().git('remote', 'set-url', 'origin', '../remote.git');
  box.commit('Release 1.1.0', { VERSION: '1.1.0\n' }).git('tag', '--annotate', 'v1.1.0', '--message', 'Release 1.1.0');
  box.write({ '.git/foundry/root/journal.jsonl': FORMAT_1 });

  expect(await statusOf(box)).toMatchObject({ state: 'failed', version: '1.1.0', steps: { 'commit:git': 'done' } });
  openGate(box);
  await exits(0, box.foundry('release minor'));
  expectFinished(box, { version: '1.1.0' });
  expect(log(box)).toEqual(['gate', 'deploy']);
});
