import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { problemAt } from '../../edits/broken-file.ts';
import { findIniValue } from '../../edits/ini.ts';
import { type TomlDocument, tomlList, tomlString, tomlValue } from '../../edits/toml.ts';
import { Problem } from '../../system/problem.ts';
import type { PythonProject } from './python-project.ts';
import { setupArgument, setupArgumentOffset, withoutProse } from './python-source.ts';
import {
  NAME_THE_FILE,
  type VersionSpot,
  versionInFile,
  versionInUsualModule,
  versionOfAttribute,
} from './version-file.ts';

/** Where the build takes the version from. */
export type VersionSource = { kind: 'files'; spots: VersionSpot[] } | { kind: 'tags' } | { kind: 'cargo' };

const TAGS: VersionSource = { kind: 'tags' };
const TAG_TOOLS =
  /\b(setuptools[-_]scm|use_scm_version|hatch-vcs|flit[-_]scm|versioneer|versioningit|dunamai|git[-_]versioning|dynamic[-_]versioning|pbr)\b/i;

/** Looks in the order in which the build tools do. */
export function findVersionSource(project: PythonProject, versionFile: string | undefined): VersionSource {
  if (versionFile !== undefined) return inFiles(versionInFile(join(project.directory, versionFile)));
  const { pyproject } = project;
  const source =
    (pyproject && (staticVersion(pyproject) ?? dynamicVersion(project, pyproject))) ??
    fromSetupPy(project) ??
    fromSetupCfg(project) ??
    fromTagTool(project) ??
    fromComputation(project);
  if (source) return source;
  throw new Problem(`The Python project in ${project.directory} does not say where its version is.`, {
    advice: `Add \`version\` to [project] in pyproject.toml. Or: ${NAME_THE_FILE}`,
  });
}

function staticVersion(pyproject: TomlDocument): VersionSource | undefined {
  if (tomlValue(pyproject, 'tool', 'poetry-dynamic-versioning', 'enable') === true) return TAGS;
  const spots = [
    tomlString(pyproject, 'project', 'version'),
    tomlString(pyproject, 'tool', 'poetry', 'version'),
  ].flatMap((found) => (found ? { file: pyproject.file, found } : []));
  return spots.length > 0 ? inFiles(...spots) : undefined;
}

function dynamicVersion(project: PythonProject, pyproject: TomlDocument): VersionSource | undefined {
  const tool = (...keys: (string | number)[]): string | undefined => tomlString(pyproject, 'tool', ...keys)?.value;
  const backend = tomlString(pyproject, 'build-system', 'build-backend')?.value ?? '';
  const source = tool('hatch', 'version', 'source') ?? tool('pdm', 'version', 'source') ?? '';
  if (source === 'vcs' || source === 'scm' || TAG_TOOLS.test(source)) return TAGS;
  const path =
    tool('hatch', 'version', 'path') ??
    tool('pdm', 'version', 'path') ??
    tool('setuptools', 'dynamic', 'version', 'file') ??
    tool('setuptools', 'dynamic', 'version', 'file', 0) ??
    tool('scikit-build', 'metadata', 'version', 'input');
  if (path !== undefined) return inFiles(versionInFile(join(project.directory, path)));
  const attribute = tool('setuptools', 'dynamic', 'version', 'attr');
  if (attribute !== undefined) return inFiles(versionOfAttribute(project, attribute));
  if (backend === 'maturin') return { kind: 'cargo' };
  const spot = backend.startsWith('flit_core')
    ? versionInUsualModule(project, tool('flit', 'module', 'name'))
    : undefined;
  return spot && inFiles(spot);
}

function fromSetupPy({ setupPy: file }: PythonProject): VersionSource | undefined {
  const found = file && setupArgument(file, 'version');
  return file && found && inFiles({ file, found });
}

function fromSetupCfg(project: PythonProject): VersionSource | undefined {
  const file = project.setupCfg;
  const found = file && findIniValue(file, 'metadata', 'version');
  if (!file || !found) return undefined;
  const [, directive, target = ''] = found.value.match(/^(attr|file):\s*(.+)/) ?? [];
  if (directive === 'attr') return inFiles(versionOfAttribute(project, target));
  return inFiles(directive === 'file' ? versionInFile(join(project.directory, target)) : { file, found });
}

function fromTagTool({ pyproject, setupPy }: PythonProject): VersionSource | undefined {
  const mentions = [
    ...(pyproject
      ? [...tomlList(pyproject, 'build-system', 'requires'), ...Object.keys(tomlValue(pyproject, 'tool') ?? {})]
      : []),
    withoutProse(setupPy?.text ?? ''),
  ];
  return mentions.some((mention) => TAG_TOOLS.test(mention)) ? TAGS : undefined;
}

/** setup.py works its version out. That is nearly always by reading a file which it names, or the package's own. */
function fromComputation(project: PythonProject): VersionSource | undefined {
  const { setupPy, directory } = project;
  const offset = setupPy && setupArgumentOffset(setupPy, 'version');
  if (!setupPy || offset === undefined) return undefined;
  const code = withoutProse(setupPy.text);
  const named = [...code.matchAll(/['"]((?:[\w.-]+\/)*_*version_*(?:\.txt|\.py)?)['"]/gi)]
    .map(([, path = '']) => join(directory, path))
    .find((path) => existsSync(path));
  if (named) return inFiles(versionInFile(named));
  const spot = code.includes('__version__') ? versionInUsualModule(project) : undefined;
  if (spot) return inFiles(spot);
  throw problemAt(setupPy, offset, 'the version is worked out by code', NAME_THE_FILE);
}

function inFiles(...spots: VersionSpot[]): VersionSource {
  return { kind: 'files', spots };
}
