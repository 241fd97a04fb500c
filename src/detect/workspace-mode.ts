import * as v from 'valibot';
import { MODE_FROM_TAGS } from '../plugins/kit/detection.ts';
import type { DetectedOptions, Plugin, Project } from '../plugins/kit/plugin.ts';
import { detectMode } from '../versioning/detect-mode.ts';
import { readRecentReleases } from './history/recent-releases.ts';

/** Puts the mode that the tags show in the place of `MODE_FROM_TAGS`. A workspace of one package at its root has none. */
export async function withWorkspaceMode(
  plugin: Plugin,
  options: DetectedOptions | undefined,
  project: Project,
): Promise<DetectedOptions | undefined> {
  if (options?.workspaces !== MODE_FROM_TAGS) return options;
  const set = await plugin.packages?.(v.parse(plugin.options, { workspaces: 'fixed' }), project);
  if (!set?.packages.some(({ directory, version }) => directory !== '.' && version))
    return { ...options, workspaces: undefined };
  const { mode, evidence } = detectMode(set.packages, (await readRecentReleases(project)).tags);
  return { ...options, '//workspaces': evidence, workspaces: mode };
}
