import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findIniValue } from '../../edits/ini.ts';
import { readTextFile, type TextFile } from '../../edits/text-file.ts';
import { parseToml, type TomlDocument, tomlList, tomlString, tomlValue } from '../../edits/toml.ts';
import { Problem } from '../../system/problem.ts';
import { setupArgument, withoutProse } from './python-source.ts';

/** What a Python project's files say of it. None of them is run. */
export interface PythonProject {
  directory: string;
  pyproject: TomlDocument | undefined;
  setupCfg: TextFile | undefined;
  setupPy: TextFile | undefined;
  /** Missing where only running setup.py would tell. */
  name: string | undefined;
  /** Why it is never uploaded. */
  whyPrivate: string | undefined;
}

export function readPythonProject(directory: string): PythonProject | undefined {
  const [toml, setupCfg, setupPy] = ['pyproject.toml', 'setup.cfg', 'setup.py'].map((name) =>
    readTextFile(join(directory, name)),
  );
  const pyproject = toml && parseToml(toml);
  const declared =
    pyproject && (tomlString(pyproject, 'project', 'name') ?? tomlString(pyproject, 'tool', 'poetry', 'name'));
  const name = (
    declared ??
    (setupCfg && findIniValue(setupCfg, 'metadata', 'name')) ??
    (setupPy && setupArgument(setupPy, 'name'))
  )?.value;
  // Many projects have such files only for their linters' settings.
  if (name === undefined && !setupPy) return undefined;
  const files = { directory, pyproject, setupCfg, setupPy };
  return { ...files, name, whyPrivate: whyPrivate(files) };
}

export function requirePythonProject(directory: string): PythonProject {
  const found = readPythonProject(directory);
  if (found) return found;
  throw new Problem(`${directory} has no pyproject.toml, setup.cfg or setup.py that names a package.`, {
    advice: 'Set `directory` to the folder of the Python package.',
  });
}

function whyPrivate({
  directory,
  pyproject,
  setupCfg,
  setupPy,
}: Omit<PythonProject, 'name' | 'whyPrivate'>): string | undefined {
  if (existsSync(join(directory, '.pypi-private'))) return '.pypi-private';
  if (pyproject && tomlValue(pyproject, 'tool', 'poetry', 'package-mode') === false) return 'package-mode = false';
  const classifiers = [
    ...(pyproject
      ? [...tomlList(pyproject, 'project', 'classifiers'), ...tomlList(pyproject, 'tool', 'poetry', 'classifiers')]
      : []),
    ...((setupCfg && findIniValue(setupCfg, 'metadata', 'classifiers'))?.value.split(/[\n,]/) ?? []),
    ...(setupPy ? withoutProse(setupPy.text).split(/['"]/) : []),
  ];
  return classifiers.map((classifier) => classifier.trim()).find((classifier) => /^Private ::/i.test(classifier));
}
