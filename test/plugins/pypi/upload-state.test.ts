import { expect, test } from 'vitest';
import type { WorkContext } from '../../../src/plugins/kit/plugin.ts';
import type { PypiContext } from '../../../src/plugins/pypi/context.ts';
import type { PythonRelease } from '../../../src/plugins/pypi/releases.ts';
import { compareWithIndex } from '../../../src/plugins/pypi/upload-state.ts';
import { checksumOf } from '../../support/ecosystems/package-server.ts';
import { PythonIndex } from '../../support/ecosystems/python-index.ts';
import { SOURCE, WHEEL } from './project.ts';

test('a wheel that a journal from before the pack step sent is still ours, though the new build has other bytes', async () => {
  const index = await new PythonIndex().start();
  const wheel = { name: WHEEL, bytes: Buffer.from('the first build') };
  index.stored.push(wheel);
  const facts: Record<string, unknown> = { [`pypi:upload:${WHEEL}`]: 'sent' };
  const context = {
    recall: (key: string) => facts[key],
    checksums: () => [WHEEL, SOURCE].map((id) => ({ id, size: 1, sha256: 'rebuilt', earlierSha256: [] as string[] })),
  } as WorkContext;
  const pypiContext = { name: 'pypi', repository: () => ({ indexUrl: `${index.url}/simple/` }) } as PypiContext;
  const release = { python: { name: 'demo_app' }, version: '1.1.0' } as PythonRelease;
  expect(await compareWithIndex(pypiContext, release, context)).toMatchObject({ foreign: WHEEL });
  facts['pypi:build'] = { project: 'demo_app', files: { [WHEEL]: checksumOf(wheel), [SOURCE]: 'old' }, earlier: [] };
  expect(await compareWithIndex(pypiContext, release, context)).toMatchObject({
    foreign: undefined,
    missing: [SOURCE],
  });
});
