import { expect, test } from 'vitest';
import { gitProject, versionFile } from '../support/stories.ts';
import { exits, sandbox } from '../support/testing.ts';

test.for([
  ['minor -n', 'Did you mean `foundry release minor -n`?'],
  ['1.2.0', 'Did you mean `foundry release 1.2.0`?'],
  ['publish', 'Did you mean `foundry release`?'],
  ['release --minor', 'A bump has no dashes: `foundry release minor`.'],
  ['relase', 'Did you mean "release"?'],
  ['banana', 'There is no command "banana".\n'],
])('foundry %s', async ([args, hint]) => {
  expect((await exits(2, (await sandbox()).foundry(args!))).stderr).toContain(hint);
});

test('the help has examples, and explains a mark', async () => {
  expect((await exits(0, (await sandbox()).foundry('resume --help'))).stdout).toMatch(
    /Examples:.*A mark names a step/s,
  );
});

test.runIf(process.platform === 'linux')(
  'a failed write to stdout is an error, and a closed pipe is none',
  async () => {
    const box = await gitProject([versionFile, 'git']);
    expect((await exits(1, box.run('sh', ['-c', 'foundry next minor > /dev/full']))).stderr).toContain(
      'could not be written',
    );
    await exits(0, box.run('bash', ['-o', 'pipefail', '-c', 'foundry release minor | true']));
    for (const args of ['--help', '--version', 'completion bash']) {
      await exits(0, box.run('bash', ['-o', 'pipefail', '-c', `foundry ${args} | true`]));
      const { stderr } = await exits(1, box.run('sh', ['-c', `foundry ${args} > /dev/full`]));
      expect(stderr).toMatch(/^The output could not be written: .*\n$/);
    }
  },
);
