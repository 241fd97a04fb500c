import { parseToml, tomlString } from '../../../edits/toml.ts';
import { readProjectFile } from '../../kit/detection-files.ts';
import type { DetectedEntry } from './entry.ts';

const MODULES = ['/__init__', '/_version', '/version', '/__about__', '/__version__', ''];
const ASSIGNMENT = /^(__version__[ \t]*(?::[ \t\w.[\]]+)?=[ \t]*["'])([^"'\n]+)(["'])/m;

/** A package's `__version__`, where it repeats the version that pyproject.toml states. */
export function findPythonPlaces(directory: string): DetectedEntry[] {
  const file = readProjectFile(directory, 'pyproject.toml');
  if (!file) return [];
  const pyproject = parseToml(file);
  const stated = (key: string): string | undefined =>
    (tomlString(pyproject, 'project', key) ?? tomlString(pyproject, 'tool', 'poetry', key))?.value;
  const [name, version] = [stated('name')?.toLowerCase().replace(/[-.]+/g, '_'), stated('version')];
  if (!name || !version) return [];
  const paths = ['', 'src/'].flatMap((root) => MODULES.map((module) => `${root}${name}${module}.py`));
  return paths.flatMap((path) => {
    const [, before, value, quote] = ASSIGNMENT.exec(readProjectFile(directory, path)?.text ?? '') ?? [];
    return value === version
      ? { '//': 'it repeats the version of pyproject.toml', path, pattern: `${before}{version}${quote}` }
      : [];
  });
}
