import { expect, test } from 'vitest';
import { detected } from '../../detect/released-project.ts';
import type { Files } from '../../support/sandbox.ts';
import { sandbox } from '../../support/testing.ts';

const project = (more = '') => ({ 'pyproject.toml': `[project]\nname = "app"\nversion = "1.0.0"\n${more}` });
const index = (name: string, url: string) =>
  `[[tool.uv.index]]\nname = "${name}"\nurl = "${url}"\npublish-url = "${url}"\n`;

test.for<[string, Files, object[]]>([
  ["a linter's settings", { 'pyproject.toml': '[tool.ruff]\n' }, []],
  ['a library', { ...project('[build-system]\nrequires = []\n'), 'uv.lock': '' }, [{}]],
  ['a site', { ...project(), 'manage.py': '' }, [{ publish: false }]],
  ['an index of its own', project(index('team', 'https://pypi.example.invalid/')), [{ repository: 'team' }]],
  ['an index for trials', project(index('trial', 'https://test.pypi.org/legacy/')), [{}]],
  ['no package', project('[tool.uv]\npackage = false\n'), [{ publish: false }]],
])('%s', async ([, files, entries]) => {
  expect(await detected(await sandbox(files), 'pypi')).toEqual(entries);
});
