import { dirname } from 'node:path';
import { once } from '../../system/once.ts';
import type { PlanContext, Target } from '../kit/plugin.ts';
import { findUvLock } from './edits.ts';
import type { PypiOptions } from './options.ts';
import { toPep440 } from './pep440.ts';
import { type PythonProject, requirePythonProject } from './python-project.ts';
import { findRepository, type PythonRepository } from './repository.ts';
import { chooseTools, type Tools } from './tools.ts';
import { readUvSettings } from './uv-settings.ts';

/** What the checks and the upload share. */
export interface PypiContext extends PlanContext {
  python: PythonProject;
  /** In PEP 440. */
  version: string;
  tools: Tools;
  repository(): PythonRepository;
}

export function createPypiContext(
  options: PypiOptions,
  context: PlanContext,
  directory: string,
  target: Target,
): PypiContext {
  const uvLock = findUvLock(context.project, directory);
  const tools = chooseTools(options, directory, uvLock !== undefined);
  const uvFolders = [...new Set([directory, uvLock ? dirname(uvLock) : directory])];
  return {
    ...context,
    python: requirePythonProject(directory),
    version: toPep440(target.version),
    tools,
    repository: once(() => findRepository(options, tools.name, readUvSettings(uvFolders))),
  };
}
