import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { removeFolder } from '../../src/system/scratch-folder.ts';
import { sandbox, until } from '../support/testing.ts';

/** Writes one more file as soon as the removal has begun, as a shell writes its history when its terminal closes. */
const WRITE_LATE = `
  const fs = require('node:fs');
  for (let number = 0; number < 2000; number++) fs.writeFileSync('home/' + number, '');
  const names = fs.readdirSync('home');
  console.log('ready');
  while (fs.existsSync('home/' + names[0]));
  fs.writeFile('home/history', '', () => {});
`;

test('a folder is removed, though a process writes into it meanwhile', async () => {
  const box = await sandbox({ 'home/.profile': '' });
  const writer = box.start(process.execPath, ['-e', WRITE_LATE]);
  await until(() => writer.output().includes('ready'));
  removeFolder(box.path('home'));
  await writer.result;
  expect(existsSync(box.path('home'))).toBe(false);
});
