import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import type { Row } from './row.ts';

const BYTES = 2 ** 30;

export const assetRow: Row = {
  name: 'asset',
  work: 'a release on a stand-in for GitHub, with an asset of 1 GiB',
  rounds: 1,
  goals: [{ of: 'foundry', atMost: 150, unit: 'MiB' }],
  async subjects(fixtures) {
    const releaseCommands = ['git', { type: 'github', assets: 'large.bin' }];
    const box = await fixtures.sandbox({ '.foundryrc': { releaseCommands }, '.gitignore': '*.bin\n', 'large.bin': '' });
    truncateSync(box.initGit().path('large.bin'), BYTES);
    const forge = await fixtures.forge(box);
    const verify = () => {
      const [release] = forge.releases.splice(0);
      assert.deepEqual([release?.draft, release?.assets[0]?.bytes.length], [false, BYTES]);
      forge.calls.length = 0;
    };
    return [{ name: 'foundry', box, line: (round) => `foundry release 1.${round}.0`, verify }];
  },
};
