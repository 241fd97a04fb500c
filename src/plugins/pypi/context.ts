import { once } from '../../system/once.ts';
import { insideProject } from '../kit/package-place.ts';
import type { PlanContext } from '../kit/plugin.ts';
import { findTool, type InstalledTool } from '../kit/tool-version.ts';
import type { PypiOptions } from './options.ts';
import type { PythonRelease, PythonReleases } from './releases.ts';
import { findRepository, type PythonRepository } from './repository.ts';
import { chooseTools, type Tools } from './tools.ts';

/** What the checks, the packing and the uploads share. */
export interface PypiContext extends PlanContext, PythonReleases {
  options: PypiOptions;
  directory: string;
  /** The releases that are not private. */
  uploads: PythonRelease[];
  tools: Tools;
  installedTool(): Promise<InstalledTool>;
  repository(): PythonRepository;
}

export function createPypiContext(options: PypiOptions, context: PlanContext, releases: PythonReleases): PypiContext {
  const directory = insideProject(context.project, options.directory);
  const tools = chooseTools(options, context.project);
  return {
    ...context,
    ...releases,
    options,
    directory,
    uploads: releases.releases.filter(({ python }) => !python.whyPrivate),
    tools,
    installedTool: once(() => findTool(tools.name, directory)),
    repository: once(() => findRepository(options, context.project, tools.name)),
  };
}
