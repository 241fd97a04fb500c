import { expect, test } from 'vitest';
import {
  expectFinished,
  gitProject,
  log,
  logging,
  pushFromElsewhere,
  snapshot,
  statusOf,
  versionFile,
} from '../../support/stories.ts';
import { exits, sandbox } from '../../support/testing.ts';

test('the release commit holds tracked changes, created files and `add`, and other new files are named', async () => {
  const build = { type: 'customCommand', updateFiles: 'echo new > tracked; echo > wanted; echo > stray' };
  const box = await gitProject([build, versionFile, 'changelog', { type: 'git', add: ['wanted'] }], {
    tracked: 'old\n',
  });
  box.write({ '.git/hooks/pre-commit': '#!/bin/sh\necho hook >> ../log\n' }).git('tag', '-m', 'mine', 'unrelated');
  box.git('config', 'push.followTags', 'true');
  const message = 'Ship `touch a` $(touch b) "{version}"';

  const { stdout } = await exits(
    0,
    box.foundry(['release', 'v1.2.0', '-m', message], { env: { GIT_AUTHOR_NAME: 'From env', LANGUAGE: 'de' } }),
  );

  expect(box.remoteGit('show', '--format=%an: %s', '--name-only', 'main').split(/\n+/)).toEqual([
    'From env: Ship `touch a` $(touch b) "1.2.0"',
    'CHANGELOG.md',
    'VERSION',
    'tracked',
    'wanted',
  ]);
  expect(box.remoteGit('for-each-ref', '--format=%(refname) %(objecttype)', 'refs/tags')).toBe('refs/tags/v1.2.0 tag');
  expect(box.git('status', '--porcelain')).toBe('?? stray');
  expect(stdout).toContain('not in the release commit: stray');
  expect(log(box)).toEqual(['hook']);
});

test('all failed checks are shown at once, and nothing is changed', async () => {
  const box = await gitProject([
    versionFile,
    { type: 'git', branch: 'stable' },
    logging('upload', 'publish', { verify: 'echo broken test; false' }),
  ]);
  pushFromElsewhere(box);
  box.git('tag', 'v1.2.0');
  box.write({
    VERSION: '1.0.0\n\n',
    '.git/MERGE_HEAD': box.git('rev-parse', 'HEAD'),
    '../home/.gitconfig': '[user]\nuseConfigOnly = true\n',
  });
  const before = snapshot(box);

  for (const command of ['release 1.2.0', 'check 1.2.0']) {
    const { stderr } = await exits(2, box.foundry(command));
    for (const cause of [
      'uncommitted changes: VERSION',
      'merge is under way',
      'made from stable',
      'no identity',
      'behind origin/main',
      'v1.2.0 already exists',
      'broken test',
      '7 checks failed',
    ]) {
      expect(stderr).toContain(cause);
    }
  }
  expect(snapshot(box)).toEqual(before);
  expect((await statusOf(box)).state).toBe('none');
});

test('a rejected push leaves no orphan tag and uploads nothing, and resume finishes it', async () => {
  const box = await gitProject([versionFile, 'git', logging('upload')]);
  box.write({
    '../remote.git/hooks/update': '#!/bin/sh\ncase $1 in refs/heads/*) echo main is protected; exit 1; esac\n',
  });

  const { stderr } = await exits(1, box.foundry('release 1.2.0'));
  expect(stderr).toMatch(/failed +publish:git .*main is protected/);
  expect([box.remoteGit('tag'), log(box)]).toEqual(['', []]);
  expect(await statusOf(box)).toEqual({
    state: 'failed',
    version: '1.2.0',
    steps: { 'update-files:files': 'done', 'commit:git': 'done', 'publish:git': 'failed', 'publish:upload': 'pending' },
  });
  expect((await exits(2, box.foundry('release 1.3.0'))).stderr).toMatch(/foundry resume.*foundry abort/);

  box.remove('../remote.git/hooks/update');
  await exits(0, box.foundry('release 1.2.0'));
  expectFinished(box);
  expect(log(box)).toEqual(['upload']);
  expect((await box.foundry('status')).stdout).toContain('1.2.0, was finished');
});

test('after a hook rejected the commit, a fix and even a stashed bump are fine', async () => {
  const box = await gitProject([versionFile, 'git']);
  box.write({ '.git/hooks/pre-commit': '#!/bin/sh\ntest -f fixed || { echo lint failed >&2; exit 1; }\n' });
  expect((await exits(1, box.foundry('release minor'))).stderr).toMatch(/failed +commit:git .*lint failed/);

  box.git('stash');
  box.commit('Fix the lint', { fixed: '' });
  await exits(0, box.foundry('release minor'));
  expectFinished(box, { version: '1.1.0' });
});

test('a linked worktree pushes to its own branch on a remote that is not origin', async () => {
  const box = await gitProject([versionFile, 'git']);
  box.git('remote', 'rename', 'origin', 'upstream');
  box.git('remote', 'add', 'origin', '../nowhere.git');
  box.git('switch', '--quiet', '--detach');
  expect((await exits(2, box.foundry('release 1.2.0 --dry-run'))).output).toMatch(
    /\+1\.2\.0[\s\S]*HEAD is detached|HEAD is detached[\s\S]*\+1\.2\.0/,
  );
  box.git('worktree', 'add', '--quiet', '../linked', 'main');

  await exits(0, box.foundry('-C ../linked release 1.2.0'));
  expectFinished(box, { cwd: '../linked' });
  expect(box.exists('.git/worktrees/linked/foundry/root/journal.jsonl')).toBe(true);
});

test('with no remote it says so and goes on', async () => {
  const box = (await sandbox({ '.foundryrc': { releaseCommands: ['git'] } })).initGit({ remote: false });
  expect((await exits(0, box.foundry('release 1.2.0'))).stdout).toContain('there is no remote');
  expect(box.git('describe')).toBe('v1.2.0');
});

test("the commit and the tag are signed where the user's git says so", async () => {
  const box = await gitProject([versionFile, 'git'], {});
  const signature = '-----BEGIN PGP SIGNATURE-----\\nsigned\\n-----END PGP SIGNATURE-----';
  box.write({
    '../bin/gpg': `#!/bin/sh\ncat >/dev/null; printf -- '${signature}\\n'; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2\n`,
  });
  for (const key of ['commit.gpgSign', 'tag.gpgSign']) box.git('config', key, 'true');
  await exits(0, box.foundry('release 1.2.0'));
  for (const object of ['main', 'v1.2.0'])
    expect(box.remoteGit('cat-file', '-p', object)).toContain('BEGIN PGP SIGNATURE');
});

test('two projects of one repository have journals of their own', async () => {
  const config = { releaseCommands: [{ type: 'customCommand', publish: 'false' }] };
  const box = await gitProject(['git'], { 'a/.foundryrc': config, 'b b/.foundryrc': config });
  const { stderr } = await exits(1, box.foundry(['-C', 'b b', 'release', '2.0.0']));
  expect(stderr).toContain("`foundry -C 'b b' resume`");
  expect([(await statusOf(box, 'a')).state, (await statusOf(box, 'b b')).state]).toEqual(['none', 'failed']);
});
