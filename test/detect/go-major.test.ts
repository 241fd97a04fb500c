import { expect, test } from 'vitest';
import { goMajorChecks } from '../../src/detect/go-major.ts';
import type { CheckContext } from '../../src/plugins/kit/plugin.ts';
import { projectIn } from '../support/ecosystems/bump.ts';
import { sandbox } from '../support/testing.ts';

test.for<[string, string, string | undefined]>([
  ['example.test/app', '1.5.0', undefined],
  ['example.test/app', '2.0.0', 'example.test/app/v2'],
  ['"example.test/app/v2" // ours', '2.1.0-rc.1', undefined],
  ['example.test/app/v2', '3.0.0', 'example.test/app/v3'],
  ['example.test/app/v2', '1.9.0', 'example.test/app'],
  ['gopkg.in/app.v3', '3.0.1', undefined],
  ['gopkg.in/app.v3', '4.0.0', 'gopkg.in/app.v4'],
])('module %s as %s needs %s', async ([module, version, needed]) => {
  const box = await sandbox({ 'go.mod': `// A module.\r\nmodule ${module}\r\n\r\ngo 1.22\r\n` });
  const targets = [{ directory: '.', version, tag: `v${version}` }];
  const [check] = goMajorChecks(projectIn(box.project), { version, message: '', date: '', targets });
  expect(await check!.run({} as CheckContext)).toEqual(
    needed && { warning: expect.stringContaining(`to ${needed} first`) },
  );
});
