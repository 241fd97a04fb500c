import type { TestContext } from 'vitest';
import { needsPythonTools, PythonIndex } from '../../support/ecosystems/python-index.ts';
import type { Files, Sandbox } from '../../support/sandbox.ts';
import { sandbox } from '../../support/testing.ts';

export const WHEEL = 'demo_app-1.1.0-py3-none-any.whl';
export const SOURCE = 'demo_app-1.1.0.tar.gz';

export function config(entry: object = {}): Files {
  return { '.foundryrc': { releaseCommands: ['git', { type: 'pypi', tool: 'uv', ...entry }] } };
}

/** A pushed project whose `pypi` is a new index. */
export async function project(
  context: TestContext,
  files: Files,
  entry?: object,
): Promise<{ box: Sandbox; index: PythonIndex }> {
  needsPythonTools(context);
  const box = await sandbox({ ...config(entry), ...files });
  return { box: box.initGit(), index: (await new PythonIndex().start()).logIn(box) };
}
