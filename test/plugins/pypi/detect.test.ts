import { expect, test } from 'vitest';
import { detected } from '../../detect/released-project.ts';
import type { Files } from '../../support/sandbox.ts';
import { sandbox } from '../../support/testing.ts';

const project = (more = '') => ({ 'pyproject.toml': `[project]\nname = "app"\nversion = "1.0.0"\n${more}` });

test.for<[string, Files, object[]]>([
  ["a linter's settings", { 'pyproject.toml': '[tool.ruff]\n' }, []],
  ['a library', { ...project('[build-system]\nrequires = []\n'), 'uv.lock': '' }, [{}]],
  ['a site', { ...project(), 'manage.py': '' }, [{ publish: false }]],
  ['no package', project('[tool.uv]\npackage = false\n'), [{ publish: false }]],
])('%s', async ([, files, entries]) => {
  expect(await detected(await sandbox(files), 'pypi')).toEqual(entries);
});
