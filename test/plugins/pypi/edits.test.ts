import { expect, test } from 'vitest';
import { plugin } from '../../../src/plugins/pypi/index.ts';
import { readPythonProject } from '../../../src/plugins/pypi/python-project.ts';
import { expectBump, refusalOf } from '../../support/ecosystems/bump.ts';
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

test.for<Record<string, string>>([
  { 'setup.py': 'setup(name="a")', '.pypi-private': '' },
  { 'setup.py': 'setup(name="a", classifiers=["Private :: Do Not Upload"])' },
  { 'setup.cfg': '[metadata]\nname = a\nclassifiers =\n  Topic :: X\n  Private :: No\n' },
  { 'pyproject.toml': '[tool.poetry]\nname = "a"\nclassifiers = ["Private :: No"]' },
])('is private: %j', async (files) => {
  expect(readPythonProject((await sandbox(files)).project)?.whyPrivate).toMatch(/private/i);
});

test.for(['26.3', '1.2.0rc1', '1.2.0.post1', '1.2.0.dev0', '2026.01.5'])(
  '%s is written as it was typed',
  async (version) => {
    await expectBump(
      plugin,
      { 'pyproject.toml': `[project]\nname = "a"\nversion = "«1.0.0→${version}»"` },
      { version },
    );
  },
);

test("a workspace's specifiers rise where their package is released, and elsewhere only where they must", async () => {
  const member = (name: string, version: string, rest = ''): string =>
    `[project]\nname = "${name}"\nversion = "${version}"\n${rest}`;
  const files = {
    'pyproject.toml': `[tool.uv.workspace]\nmembers = ["libs/*"]\nexclude = ["libs/old"]
[dependency-groups]\ndev = ["core>=1.0", "App==«1.0.0→2.0.0»", { include-group = "other" }]`,
    'libs/core/pyproject.toml': member('core', '«1.0.0→2.0.0»'),
    'libs/app/pyproject.toml': member(
      'app',
      '«1.0.0→2.0.0»',
      `dependencies = ["core[fast] >=«1.0→2.0», <«2→3» ; os_name == 'nt'", "core-other==1.0.0"]
optional-dependencies.all = ["Core~=«1.0→2.0»", "app[all]"]`,
    ),
    'libs/left/pyproject.toml': member('left', '1.0.0', 'dependencies = ["core>=1", "app==«1.*→2.*»"]'),
    'libs/old/pyproject.toml': member('old', '1.0.0', 'dependencies = ["core==1.0.0"]'),
    'libs/odd/pyproject.toml': '[project]\nname = "odd"\ndynamic = ["version"]',
  };
  await expectBump(plugin, files, { version: '2.0.0', options: { workspaces: 'fixed', ignore: ['left'] } });
});
