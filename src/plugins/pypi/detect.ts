import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseToml, type TomlDocument, tomlValue } from '../../edits/toml.ts';
import { isRecord } from '../../system/json.ts';
import { MODE_FROM_TAGS } from '../kit/detection.ts';
import { readProjectFile } from '../kit/detection-files.ts';
import type { DetectedOptions, Detection, Project } from '../kit/plugin.ts';
import { type PythonProject, readPythonProject } from './python-project.ts';
import { isRepositoryChosen } from './repository.ts';

const PROGRAMS = ['manage.py', 'main.py', 'app.py'];

export const pypiDetection: Detection = {
  alsoEdits: ['uv.lock'],
  async detect(project) {
    const { directory } = project;
    const python = readPythonProject(directory);
    const file = readProjectFile(directory, 'pyproject.toml');
    const pyproject = python?.pyproject ?? (file && parseToml(file));
    if (pyproject && tomlValue(pyproject, 'tool', 'uv', 'workspace', 'members'))
      return { workspaces: MODE_FROM_TAGS, ...ownIndex(project, pyproject) };
    const reason = python && whyApplication(python);
    return (
      python && (reason ? { '//publish': `an application: ${reason}`, publish: false } : ownIndex(project, pyproject))
    );
  },
};

/** A project that names one index to upload to, other than a test one, does not mean the public one. */
function ownIndex(project: Project, pyproject: TomlDocument | undefined): DetectedOptions {
  const [index, ...others] = [pyproject && tomlValue(pyproject, 'tool', 'uv', 'index')]
    .flat()
    .filter(isRecord)
    .filter(({ 'publish-url': url }) => typeof url === 'string' && !url.includes('//test.pypi.org/'));
  if (typeof index?.name !== 'string' || others.length > 0 || isRepositoryChosen(project)) return {};
  return { '//repository': 'the index with a publish-url in pyproject.toml', repository: index.name };
}

function whyApplication({ directory, pyproject, setupPy, setupCfg }: PythonProject): string | undefined {
  if (!pyproject) return undefined;
  if (tomlValue(pyproject, 'tool', 'uv', 'package') === false) return 'tool.uv.package is false';
  if (tomlValue(pyproject, 'tool', 'pdm', 'distribution') === false) return 'tool.pdm.distribution is false';
  if (setupPy || setupCfg || tomlValue(pyproject, 'build-system') || tomlValue(pyproject, 'tool', 'uv', 'package'))
    return undefined;
  const sign = [...PROGRAMS, 'uv.lock'].find((name) => existsSync(join(directory, name)));
  return sign && `it has ${sign}, and no [build-system]`;
}
