import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, test } from 'vitest';
import { sharedRegistry, uniqueName } from '../../support/registry.ts';
import { type Sandbox, tools } from '../../support/sandbox.ts';
import { gitProject, log, openGate } from '../../support/stories.ts';
import { exits, sandbox } from '../../support/testing.ts';

const plugin = `#!/bin/sh
test "$1" = --spec-version && { echo 2.0.0; exit; }
test "$1" = publish && ! test -f ../open && exit 1
echo "$1|$2|$3" >> ../log
`;
const lineOf = (phase: string, command = 'my-plugin') => `${command} ${phase} "$FOUNDRY_VERSION" "$FOUNDRY_MESSAGE"`;
const foundry4 = (box: Sandbox, ...args: string[]) =>
  box.run(process.execPath, [join(tools, 'foundry/bin/foundry'), ...args]);
const shellProject = () => sandbox({ '.foundryrc': { releaseCommands: ['my-plugin'] }, '../bin/my-plugin': plugin });
const PHASES_RUN = ['update-files', 'commit', 'publish'].map((phase) => `${phase}|1.2.0|Release 1.2.0`);

test('a plugin in shell gets the protocol, scripts get their lines, and a failure leaves the same file as foundry 4.7', async () => {
  const [box, old] = [await shellProject(), await shellProject()];
  const known = ({ stdout }: { stdout: string }) =>
    stripVTControlCharacters(stdout)
      .split('\n')
      .filter((line) => /^(Configuring|Running|Step already)/.test(line));
  const dry = await exits(0, box.foundry('release 1.2.0 --dry-run'));
  expect([log(box), box.exists('.foundry')]).toEqual([[], false]);

  const [ours, theirs] = [await exits(1, box.foundry('release 1.2.0')), await foundry4(old, 'release', '1.2.0')];
  expect(known(ours)).toEqual(known(theirs));
  expect(known(dry)).toEqual(known(theirs));
  expect(box.read('foundry-resume.json')).toBe(old.read('foundry-resume.json'));

  for (const each of [box, old]) {
    openGate(each);
    const { stdout } = await exits(0, each.foundry('resume'));
    expect(stdout).toContain(`Step already complete: ${lineOf('commit')}`);
    expect([log(each), each.exists('foundry-resume.json')]).toEqual([PHASES_RUN, false]);
  }
});

test('an edited resume file is taken over where its steps are those of the config, and else refused untouched', async () => {
  const box = await shellProject();
  await exits(1, box.foundry('release 1.2.0'));
  const written = box.read('foundry-resume.json');

  const foreign = written.replace('my-plugin commit', 'touch ../foreign;');
  box.write({ 'foundry-resume.json': foreign });
  const refused = await exits(2, box.foundry('resume'));
  expect([refused.stdout, box.read('foundry-resume.json')]).toEqual(['', foreign]);

  box.write({ 'foundry-resume.json': written.replace('false', 'true').replace('true', 'false') });
  await exits(0, box.foundry('resume'));
  expect(log(box)).toEqual([PHASES_RUN[0], PHASES_RUN[1], PHASES_RUN[0]]);
});

test('an entry keeps keys of its own, a phase key replaces that line, and every executable is asked first', async () => {
  const entry = { type: 'releaseCommand', command: 'my-plugin', bucket: 'x', publish: 'echo own >> ../log' };
  const box = (await shellProject()).write({ '../bin/older': '#!/bin/sh\necho 1.1.0\n' });
  box.write({ '.foundryrc': { releaseCommands: [entry, 'older', 'absent'] } });
  expect((await exits(2, box.foundry('release 1.2.0'))).stderr).toMatch(
    /older --spec-version` printed "1.1.0"[\s\S]*"absent" was not found/,
  );

  box.write({ '.foundryrc': { releaseCommands: [entry] } });
  await exits(0, box.foundry('release 1.2.0'));
  expect(log(box)).toEqual([PHASES_RUN[0], PHASES_RUN[1], 'own']);
});

test.for(['installed', 'missing'])(
  'foundry-release-git and foundry-release-npm release a package when %s',
  async (state) => {
    const registry = await sharedRegistry();
    const name = uniqueName();
    const commands = ['foundry-release-npm', 'foundry-release-git'];
    const box = await gitProject(commands, { 'package.json': { name, version: '1.0.0' }, notes: 'old\n' });
    registry.logIn(box);
    if (state === 'installed')
      for (const command of commands) symlinkSync(join(tools, '.bin', command), join(box.bin, command));
    box.write({ notes: 'edited\n' });

    const { stdout } = await exits(0, box.foundry('release 1.2.0'));
    expect(stdout.includes('the built-in git stands in')).toBe(state === 'missing');
    expect(box.remoteGit('show', '1.2.0:notes')).toBe('edited');
    expect(await registry.versions(name)).toEqual(['1.2.0']);
  },
);

test("the built-in finishes what foundry 4.7's git plugin began", async () => {
  const box = await gitProject(['my-plugin', 'foundry-release-git'], { '../bin/my-plugin': plugin });
  symlinkSync(join(tools, '.bin/foundry-release-git'), join(box.bin, 'foundry-release-git'));
  await foundry4(box, 'release', '1.2.0');
  box.remove('../bin/foundry-release-git');
  expect(JSON.parse((await box.foundry('status --json')).stdout)).toMatchObject({ state: 'failed', version: '1.2.0' });
  openGate(box);
  await exits(0, box.foundry('resume'));
  expect(box.remoteGit('log', '--format=%s%d', '--decorate-refs=refs/tags', 'main')).toBe(
    'Release 1.2.0 (tag: 1.2.0)\nStart',
  );
});
