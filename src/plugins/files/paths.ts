import { existsSync } from 'node:fs';
import { globPattern } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { insideProject } from '../kit/package-place.ts';
import type { Project } from '../kit/plugin.ts';

/** The files that a path or glob names. A file's own name comes first, since it may hold brackets. */
export async function expandPath(project: Project, path: string): Promise<string[]> {
  const literal = insideProject(project, path);
  if (existsSync(literal)) return [literal];
  const { glob, isDynamicPattern } = await import('tinyglobby');
  if (!isDynamicPattern(globPattern(path))) {
    throw new Problem(`${path} does not exist.`, { advice: 'Fix its `path`, or create the file.' });
  }
  const ignore = path.includes('node_modules') ? [] : ['**/node_modules/**'];
  const found = await glob(globPattern(path), { cwd: project.directory, ignore, expandDirectories: false });
  if (found.length === 0) throw new Problem(`No file matches ${path}.`, { advice: 'Fix that `path`.' });
  return found.sort().map((file) => insideProject(project, file));
}
