import { expect, test } from 'vitest';
import { plugin } from '../../../src/plugins/pypi/index.ts';
import { toPep440, toSemver } from '../../../src/plugins/pypi/pep440.ts';
import { readPythonProject } from '../../../src/plugins/pypi/python-project.ts';
import { expectBump, projectIn, refusalOf } from '../../support/ecosystems/bump.ts';
import { sandbox } from '../../support/testing.ts';

const V = '«1.0.0→1.2.0b1»';
const dynamic = (rest: string): Record<string, string> => ({
  'pyproject.toml': `[project]\nname = "My.App"\ndynamic = ["version"]\n${rest}\n`,
});
const MODULE = `__version__ = "${V}"\n`;

test.for<[string, Record<string, string>]>([
  [
    'Poetry',
    {
      'pyproject.toml': `[tool.poetry]\nname = "a"\nversion = "${V}"\n[tool.poetry.dependencies]\nb = { version = "1.0.0" }`,
    },
  ],
  [
    'Hatch',
    { ...dynamic('[tool.hatch.version]\npath = "a/about.py"'), 'a/about.py': `VERSION: str = '${V}'  # ours\n` },
  ],
  ['PDM', { ...dynamic('[tool.pdm]\nversion = { source = "file", path = "a.py" }'), 'a.py': MODULE }],
  ['Flit', { ...dynamic('[build-system]\nbuild-backend = "flit_core.buildapi"'), 'src/my_app/__init__.py': MODULE }],
  ['a setuptools file', { ...dynamic('[tool.setuptools.dynamic]\nversion = { file = ["V"] }'), V: `${V}\n` }],
  [
    'an imported setuptools attribute',
    {
      ...dynamic('[tool.setuptools]\npackage-dir = { "" = "py" }\ndynamic.version.attr = "a.__version__"'),
      'py/a/__init__.py': 'from ._meta import (\n  __author__,\n  __version__,\n)\n',
      'py/a/_meta.py': `__version__ = version = "${V}"\n`,
    },
  ],
  ['a file in setup.cfg', { 'setup.cfg': '[metadata]\nname = a\nversion = file: V\n', V }],
  ['a constant in setup.py', { 'setup.py': `VERSION = '${V}'\nsetuptools.setup(name='a', version=VERSION)` }],
  ['gathered arguments', { 'setup.py': `args = dict(name='a', version='${V}')\nsetup(**args)` }],
  ['a file that setup.py reads', { 'setup.py': "setup(name='a', version=open('VERSION').read())", VERSION: V }],
  [
    'a module that setup.py imports',
    { 'setup.py': "import a\nsetup(name='a', version=a.__version__)", 'a/__init__.py': MODULE },
  ],
  ['setuptools-scm', { ...dynamic('[tool.setuptools_scm]'), 'my_app/_version.py': '__version__ = "1.0.0"\n' }],
  ['hatch-vcs', dynamic('[tool.hatch.version]\nsource = "vcs"')],
  ['versioneer', { 'setup.py': 'setup(name="a", version=versioneer.get_version())' }],
  [
    'Poetry with tags',
    {
      'pyproject.toml': '[tool.poetry]\nname = "a"\nversion = "0.0.0"\n[tool.poetry-dynamic-versioning]\nenable = true',
    },
  ],
  ['maturin', dynamic('[build-system]\nbuild-backend = "maturin"')],
])('edits the real source, and only that: %s', async ([, files]) => {
  await expectBump(plugin, files, { version: '1.2.0-beta.1' });
});

test("a uv workspace's lock changes in the member's own entry", async () => {
  const entry = (name: string, version: string, source: string): string =>
    `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = { ${source} }\n\n`;
  const files = {
    'libs/app/pyproject.toml': `[project]\nname = "My_App"\nversion = "${V}"\n`,
    'uv.lock':
      entry('my-app', V, 'editable = "libs/app"') +
      entry('my-app', '1.0.0', 'registry = "r"') +
      entry('b', '1.0.0', 'virtual = "."'),
  };
  await expectBump(plugin, files, { version: '1.2.0-beta.1', options: { directory: 'libs/app' } });
});

test('a version that code works out is explained, and `versionFile` fixes it', async () => {
  const files = { 'setup.py': 'setup(\n  name="a",\n  version=find(),\n)' };
  expect(await refusalOf(plugin, files)).toMatch(/^setup.py, line 3: the version is worked out by code.*`versionFile`/);
  await expectBump(plugin, { ...files, 'b.py': MODULE }, { version: '1.2.0-beta.1', options: { versionFile: 'b.py' } });
});

test.for<[Record<string, string>, RegExp]>([
  [{ 'pyproject.toml': '[tool.ruff]' }, /names a package.*`directory`/],
  [dynamic(''), /does not say where its version is/],
  [
    { ...dynamic('[tool.hatch.version]\npath = "a.py"'), 'a.py': '__version__ = "1"\n__version__ = "2"' },
    /line 2: __version__ is already set on line 1/,
  ],
  [{ ...dynamic('[tool.hatch.version]\npath = "../a.py"'), '../a.py': '__version__ = "1"' }, /outside the project/],
])('refuses %j', async ([files, cause]) => {
  expect(await refusalOf(plugin, files)).toMatch(cause);
});

test('SemVer prereleases become PEP 440 and back', () => {
  const semver = ['1.2.0', '1.2.0-alpha.0', '1.2.0-beta.1', '1.2.0-rc.12', '1.2.0-dev.3'];
  expect(semver.map(toPep440)).toEqual(['1.2.0', '1.2.0a0', '1.2.0b1', '1.2.0rc12', '1.2.0.dev3']);
  expect(semver.map(toPep440).map(toSemver)).toEqual(semver);
  expect(['1.2', '2024.01.5', '1!2.0', '1.0.post1'].map(toSemver)).toEqual(['1.2.0', '2024.1.5', undefined, undefined]);
  // Python would read the first as a post-release, which comes after 1.2.0.
  for (const version of ['1.2.0-0', '1.2.0-next.1', '1.2.0-beta.1.2', '1.2.0+build']) {
    expect(() => toPep440(version)).toThrow('PEP 440');
  }
});

test.for<Record<string, string>>([
  { 'setup.py': 'setup(name="a")', '.pypi-private': '' },
  { 'setup.py': 'setup(name="a", classifiers=["Private :: Do Not Upload"])' },
  { 'setup.cfg': '[metadata]\nname = a\nclassifiers =\n  Topic :: X\n  Private :: No\n' },
  { 'pyproject.toml': '[tool.poetry]\nname = "a"\nclassifiers = ["Private :: No"]' },
])('is private: %j', async (files) => {
  expect(readPythonProject((await sandbox(files)).project)?.whyPrivate).toMatch(/private/i);
});

test('settings for a linter are not a package', async () => {
  const box = await sandbox({ 'pyproject.toml': '[tool.ruff]', 'setup.cfg': '[flake8]' });
  expect(await plugin.detect!(projectIn(box.project))).toBeUndefined();
  box.write({ 'setup.cfg': '[metadata]\nname = a' });
  expect(await plugin.detect!(projectIn(box.project))).toEqual({});
});
