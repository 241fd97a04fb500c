import { expect, test } from 'vitest';
import { PYPI_ENTRY, PYTHON_PACKAGE, uvPackage } from '../../support/ecosystems/python-index.ts';
import { exits } from '../../support/testing.ts';
import { config, project, SOURCE, WHEEL } from './project.ts';

test('a build that fails leaves nothing public, and the fix is what goes out', async (context) => {
  const { box, index } = await project(context, uvPackage('.', 'demo_app', 'readme = "README.md"'));
  await exits(1, box.foundry('release 1.1.0'));
  expect(box.remoteGit('tag')).toBe('');
  box.commit('Add the readme', { 'README.md': 'Read me.\n' });
  await exits(0, box.foundry('resume'));
  expect(box.remoteGit('show', 'v1.1.0:README.md')).toBe('Read me.');
  expect(index.names).toEqual([WHEEL, SOURCE]);
});

test('an untracked credential stops the release, a tracked one does not, and a new untracked file is named', async (context) => {
  const files = { ...uvPackage('.', 'demo_app'), 'src/demo_app/test.key': 'public', '.gitignore': '.env\n*.txt\n' };
  const { box, index } = await project(context, files);
  box.write({ 'src/demo_app/.env': 'TOKEN=1', 'src/demo_app/data.txt': '' });
  const { output } = await exits(1, box.foundry('release 1.1.0'));
  expect(output).toContain('looks like a credential: demo_app/.env, src/demo_app/.env\n');
  expect([box.remoteGit('tag'), index.received]).toEqual(['', []]);
  box.remove('src/demo_app/.env');
  await exits(0, box.foundry('resume'));
  box.write({ 'src/demo_app/notes.txt': '' });
  const next = await exits(0, box.foundry('release 1.2.0'));
  expect(next.output).toContain('holds files that git does not track: demo_app/notes.txt;');
});

test("what PyPI would refuse stops the release before the push, unless the index is not PyPI's kind", async (context) => {
  const metadata =
    'dependencies = ["tool @ https://example.invalid/tool.whl"]\nclassifiers = ["Typing :: Typed", "Made :: Up"]';
  const { box } = await project(context, uvPackage('.', 'demo_app', metadata));
  const { output } = await exits(1, box.foundry('release 1.1.0'));
  expect(output).toMatch(/tool.whl" names a URL; demo.app: the classifier "Made :: Up" is unknown\n/);
  expect(box.remoteGit('tag')).toBe('');
  box.commit('Use our own index', config({ pypiRules: false }));
  await exits(0, box.foundry('resume'));
});

test('a dependency on a file stops the release', async (context) => {
  const { box } = await project(context, uvPackage('.', 'demo_app', 'dependencies = ["tool @ file:///work/tool"]'));
  const { output } = await exits(1, box.foundry('release 1.1.0'));
  expect(output).toMatch(
    /needs tool from file:\/\/\/work\/tool, which is only on this machine.*allowLocalDependencies/s,
  );
});

test('a build of another version stops the release', async (context) => {
  const files = { ...uvPackage('.', 'demo_app'), VERSION: '1.0.0' };
  const { box, index } = await project(context, files, { versionFile: 'VERSION' });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toContain('any.whl, which is not version 1.1.0');
  expect([box.remoteGit('tag'), index.received]).toEqual(['', []]);
});

test('a readme that PyPI cannot render stops the release', async (context) => {
  const pyproject = String(PYTHON_PACKAGE['pyproject.toml']).replace('[project]', '[project]\nreadme = "README.rst"');
  const files = { ...PYTHON_PACKAGE, 'pyproject.toml': pyproject, 'README.rst': '.. nothing:: of the kind\n' };
  const { box } = await project(context, files, { ...PYPI_ENTRY, buildArgs: ['--no-isolation', '--sdist'] });
  expect((await exits(1, box.foundry('release 1.1.0'))).output).toMatch(/not valid reStructuredText: line 1.*nothing/);
  expect(box.remoteGit('tag')).toBe('');
});
