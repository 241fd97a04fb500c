import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readTextFile } from '../edits/text-file.ts';
import type { Check, Project, Release } from '../plugins/kit/plugin.ts';

const MODULE_PATH = /^\s*module\s*\(?\s*["`]?([^\s"`()]+)/m;
const MAJOR_SUFFIX = /(?:\/v|(?<=^gopkg\.in\/.+)\.v)(\d+)(?:-unstable)?$/;

/** Go ignores a tag whose major version is not the one that the module's path ends in. */
export function goMajorChecks(project: Project, { targets }: Release): Check[] {
  return targets.flatMap(({ directory, version, tag }): Check[] => {
    const file = posix.join(directory, 'go.mod');
    const major = Number.parseInt(version, 10);
    // A major version may also live in a folder of its own.
    const paths = [posix.join(directory, `v${major}/go.mod`), file].map((path) => join(project.directory, path));
    const path = paths.find((each) => existsSync(each));
    if (!tag || !path) return [];
    const run: Check['run'] = async () => {
      const module = readTextFile(path)?.text.match(MODULE_PATH)?.[1];
      const needed = module && modulePathFor(module, major);
      if (needed === module) return undefined;
      return {
        warning: `Go will not accept ${tag} as a version of ${module}. Change the module path in ${file} to ${needed} first`,
      };
    };
    return [{ title: `the module path in ${file} allows ${tag}`, run }];
  });
}

function modulePathFor(module: string, major: number): string {
  const base = module.replace(MAJOR_SUFFIX, '');
  if (!module.startsWith('gopkg.in/')) return major < 2 ? base : `${base}/v${major}`;
  return Number(module.match(MAJOR_SUFFIX)?.[1]) === major ? module : `${base}.v${major}`;
}
