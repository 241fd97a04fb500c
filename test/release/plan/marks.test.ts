import { expect, test } from 'vitest';
import type { Sandbox } from '../../support/sandbox.ts';
import { gate, log, logging, openGate, statusOf } from '../../support/stories.ts';
import { exits, sandbox } from '../../support/testing.ts';

const project = (...releaseCommands: unknown[]): Promise<Sandbox> => sandbox({ '.foundryrc': { releaseCommands } });

test('--until stops before a mark, --skip stays skipped, and resume can go back to a mark', async () => {
  const box = await project(
    logging('upload'),
    logging('build', 'updateFiles'),
    logging('docs'),
    logging('login', 'commit', { always: true }),
    gate(),
  );

  expect((await exits(0, box.foundry('release 1.2.0 --until publish --skip docs'))).stdout).toContain(
    'stopped before publish:upload',
  );
  expect(await statusOf(box)).toMatchObject({
    state: 'paused',
    steps: { 'publish:docs': 'skipped', 'publish:upload': 'pending' },
  });
  await exits(1, box.foundry('resume'));
  openGate(box);
  await exits(0, box.foundry('resume publish:upload'));

  expect(log(box)).toEqual(['build', 'login', 'login', 'upload', 'login', 'upload', 'gate']);
  expect(box.read('.foundry/.gitignore')).toBe('*\n');
});

test('--from skips what is before it, except `always` steps and prompts that are needed', async () => {
  const box = await project(
    logging('build', 'updateFiles'),
    logging('login', 'updateFiles', { always: true }),
    { type: 'prompt', mark: 'channel', message: 'Where?', choices: ['staging', 'live'] },
    logging('staging', 'publish', { when: { channel: 'staging' } }),
    logging('live', 'publish', { when: { channel: 'live' } }),
  );
  await exits(3, box.foundry('release 1.2.0 --from publish'));
  await exits(0, box.foundry('resume --answer channel=live'));
  expect(log(box)).toEqual(['login', 'login', 'live']);
});

test('register steps run for registerVersion alone', async () => {
  const box = await sandbox({
    '.foundryrc': { registerVersion: '2.0.0', releaseCommands: [logging('sign-up', 'register'), logging('upload')] },
  });
  expect((await exits(0, box.foundry('release 1.0.0 --skip sign-up'))).stdout).not.toContain('register');
  await exits(0, box.foundry('release 2.0.0'));
  expect(log(box)).toEqual(['upload', 'sign-up', 'upload']);
});

test.for([
  { args: '--from biuld', entries: [], says: 'Did you mean "build"?' },
  { args: '--from publish --until build', entries: [logging('upload')], says: 'no step would run' },
  { args: '--yes', entries: [logging('build', 'updateFiles')], says: 'Two steps have the mark "update-files:build"' },
  {
    args: '--yes',
    entries: [logging('late', 'publish', { when: { chanel: 'x' } }), { type: 'prompt', mark: 'channel', message: '?' }],
    says: 'Did you mean "channel"?',
  },
  {
    args: '--answer channel=lve',
    entries: [{ type: 'prompt', mark: 'channel', message: '?', choices: ['live'] }],
    says: 'Did you mean "live"?',
  },
])('$says is refused before anything runs', async ({ args, entries, says }) => {
  const box = await project(logging('build', 'updateFiles'), ...entries);
  expect((await exits(2, box.foundry(`release 1.2.0 ${args}`))).stderr).toContain(says);
  expect([log(box), box.exists('.foundry')]).toEqual([[], false]);
});

test('a broken line can be fixed before resume, but finished unmarked steps may not shift', async () => {
  const line = (publish: string) => ({ type: 'customCommand', publish });
  const box = await project(line('echo one >> ../log'), line('false'));
  await exits(1, box.foundry('release 1.2.0'));
  box.remove('foundry-resume.json');

  box.write({
    '.foundryrc': { releaseCommands: [line('echo new >> ../log'), line('echo one >> ../log'), line('true')] },
  });
  expect((await exits(2, box.foundry('resume'))).stderr).toContain('no longer in its place');
  box.write({ '.foundryrc': { releaseCommands: [line('echo one >> ../log'), line('echo two >> ../log')] } });
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual(['one', 'two']);
});

test('commands lists every step with its mark, and --all what else there is', async () => {
  const box = await project('git', logging('docs'));
  box.write({ 'node_modules/.bin/foundry-release-s3': '#!/bin/sh\n' });
  const { stdout } = await exits(0, box.foundry('commands --all'));
  for (const text of ['- git', 'commit:git', '- <Custom command>', 'publish:docs', 'cargo', 'foundry-release-s3'])
    expect(stdout).toContain(text);
});
