import { expect, test } from 'vitest';
import { exits, sandbox } from '../../support/testing.ts';

const SETUP = 'from setuptools import setup\nsetup(name="app", version=open("NUMBER").read().strip())\n';
const STAND_INS = ['foundry-release-git', { type: 'releaseCommand', command: 'foundry-release-pypi', publish: false }];

test('the stand-in for pypi leaves a version that setup.py works out to the line that writes it', async () => {
  const box = await sandbox({ 'setup.py': SETUP, NUMBER: '1.0.0', '.foundryrc': { releaseCommands: STAND_INS } });
  await exits(2, box.initGit().foundry('release 1.0.1'));
  const line = { type: 'customCommand', updateFiles: 'echo $FOUNDRY_VERSION > NUMBER' };
  await exits(0, box.write({ '.foundryrc': { releaseCommands: [line, ...STAND_INS] } }).foundry('release 1.0.1'));
  expect(box.remoteGit('show', '1.0.1:NUMBER')).toBe('1.0.1');
});
