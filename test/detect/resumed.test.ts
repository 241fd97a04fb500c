import { expect, test } from 'vitest';
import { detectConfig } from '../../src/detect/config.ts';
import { asJournaled } from '../../src/detect/resumed.ts';
import { projectIn } from '../support/ecosystems/bump.ts';
import { sandbox } from '../support/testing.ts';

test('a release keeps the entries and the upload that it started with, whatever is detected now', async () => {
  const extension = { name: 'app', version: '1.0.0', publisher: 'lab', engines: { vscode: '*' } };
  const box = await sandbox({ 'package.json': { ...extension, scripts: { postversion: './announce' } } });
  const project = projectIn(box.project);
  const loaded = { project, folder: box.root, config: await detectConfig(project) };
  const { config } = await asJournaled(loaded, ['update-files:changelog', 'update-files:npm', 'publish:npm']);
  expect(config.entries).toMatchObject([{ name: 'changelog' }, { name: 'npm', options: { publish: true } }]);
});
