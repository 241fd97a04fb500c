import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseToml, tomlValue } from '../../edits/toml.ts';
import { MODE_FROM_TAGS } from '../kit/detection.ts';
import { readProjectFile } from '../kit/detection-files.ts';
import type { Detection } from '../kit/plugin.ts';
import { type PythonProject, readPythonProject } from './python-project.ts';

const PROGRAMS = ['manage.py', 'main.py', 'app.py'];

export const pypiDetection: Detection = {
  alsoEdits: ['uv.lock'],
  async detect({ directory }) {
    const python = readPythonProject(directory);
    const file = readProjectFile(directory, 'pyproject.toml');
    const pyproject = python?.pyproject ?? (file && parseToml(file));
    if (pyproject && tomlValue(pyproject, 'tool', 'uv', 'workspace', 'members')) return { workspaces: MODE_FROM_TAGS };
    const reason = python && whyApplication(python);
    return python && (reason ? { '//publish': `an application: ${reason}`, publish: false } : {});
  },
};

function whyApplication({ directory, pyproject, setupPy, setupCfg }: PythonProject): string | undefined {
  if (!pyproject) return undefined;
  if (tomlValue(pyproject, 'tool', 'uv', 'package') === false) return 'tool.uv.package is false';
  if (tomlValue(pyproject, 'tool', 'pdm', 'distribution') === false) return 'tool.pdm.distribution is false';
  if (setupPy || setupCfg || tomlValue(pyproject, 'build-system') || tomlValue(pyproject, 'tool', 'uv', 'package'))
    return undefined;
  const sign = [...PROGRAMS, 'uv.lock'].find((name) => existsSync(join(directory, name)));
  return sign && `it has ${sign}, and no [build-system]`;
}
