import { dirname, join } from 'node:path';
import { findIniValue } from '../../edits/ini.ts';
import type { FoundString } from '../../edits/json.ts';
import { readTextFile, type TextFile } from '../../edits/text-file.ts';
import { tomlList, tomlString } from '../../edits/toml.ts';
import { Problem } from '../../system/problem.ts';
import { normalName } from './pep440.ts';
import type { PythonProject } from './python-project.ts';
import { assignedString, importedFrom } from './python-source.ts';

export interface VersionSpot {
  file: TextFile;
  found: Omit<FoundString, 'path'>;
}

export const NAME_THE_FILE = 'Set `versionFile` to the file that has `__version__ = "…"`, or the version alone.';

const USUAL_NAMES = ['__version__', 'VERSION', 'version'];
const USUAL_MODULES = ['', '._version', '.version', '.__version__', '.__about__'];
const MOST_IMPORTS_FOLLOWED = 5;

/** The version in a file that holds nothing else, or that assigns it to one of the usual names. */
export function versionInFile(path: string): VersionSpot {
  const file = readTextFile(path);
  if (!file) throw new Problem(`${path} should hold the version, but does not exist.`, { advice: NAME_THE_FILE });
  const value = file.text.trim();
  const start = file.text.indexOf(value);
  if (/^v?\d[\w.!+-]*$/.test(value)) return { file, found: { value, start, end: start + value.length } };
  for (const name of USUAL_NAMES) {
    const found = assignedString(file, name);
    if (found) return { file, found };
  }
  throw new Problem(`${path} does not set the version as plain text.`, {
    advice: 'Write it as `__version__ = "1.2.0"`.',
  });
}

/** Follows a name such as `app.__version__` through imports, to the text that it stands for. */
export function versionOfAttribute(project: PythonProject, attribute: string): VersionSpot {
  const dot = attribute.lastIndexOf('.');
  const spot = follow(
    project,
    findModule(sourceRoots(project), attribute.slice(0, Math.max(dot, 0))),
    attribute.slice(dot + 1),
  );
  if (spot) return spot;
  throw new Problem(`The version is ${attribute}, which is not set as plain text in the project.`, {
    advice: NAME_THE_FILE,
  });
}

/** `__version__` in the package that is named like the project. */
export function versionInUsualModule(
  project: PythonProject,
  module = normalName(project.name ?? '').replaceAll('-', '_'),
): VersionSpot | undefined {
  if (module === '') return undefined;
  for (const ending of USUAL_MODULES) {
    const spot = follow(project, findModule(sourceRoots(project), module + ending), '__version__');
    if (spot) return spot;
  }
  return undefined;
}

function follow(project: PythonProject, first: TextFile | undefined, name: string): VersionSpot | undefined {
  let file = first;
  for (let followed = 0; file && followed < MOST_IMPORTS_FOLLOWED; followed++) {
    const found = /^\w+$/.test(name) ? assignedString(file, name) : undefined;
    if (found) return { file, found };
    const [, dots, module] = importedFrom(file, name)?.match(/^(\.*)(.*)$/) ?? [];
    if (module === undefined) return undefined;
    file = findModule(dots ? [join(dirname(file.path), '../'.repeat(dots.length - 1))] : sourceRoots(project), module);
  }
  return undefined;
}

function findModule(roots: readonly string[], module: string): TextFile | undefined {
  const stems = roots.map((root) => join(root, ...module.split('.')));
  return stems
    .flatMap((stem) => [join(stem, '__init__.py'), `${stem}.py`])
    .reduce<TextFile | undefined>((found, path) => found ?? readTextFile(path), undefined);
}

export function sourceRoots({ directory, pyproject, setupCfg }: PythonProject): string[] {
  const declared = [
    pyproject && tomlString(pyproject, 'tool', 'setuptools', 'package-dir', '')?.value,
    ...(pyproject ? tomlList(pyproject, 'tool', 'setuptools', 'packages', 'find', 'where') : []),
    setupCfg && findIniValue(setupCfg, 'options', 'package_dir')?.value.match(/^=\s*(.+)/m)?.[1],
  ];
  return [...declared, '.', 'src', 'lib', 'python'].flatMap((root) => (root ? join(directory, root) : []));
}
