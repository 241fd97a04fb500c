import { decodeTextFile } from '../../../edits/text-file.ts';
import { pathFrom } from '../../../system/paths.ts';
import type { Project, SharedFile } from '../../kit/plugin.ts';
import { catalogIn, catalogParser, catalogPath } from './catalog-file.ts';
import { RUNTIME_FIELDS } from './package.ts';
import { allPackages, type Workspace } from './workspace.ts';

/** The file with the ranges that `catalog:` stands for, where a published dependency uses one. */
export async function catalogFiles(workspace: Workspace, project: Project): Promise<SharedFile[]> {
  const uses = allPackages(workspace).flatMap(({ name, dependencies }) =>
    dependencies.flatMap(({ field, key, spec }) => {
      const catalog = catalogIn(spec);
      return name !== undefined && catalog !== undefined && RUNTIME_FIELDS.includes(field)
        ? { name, key, catalog }
        : [];
    }),
  );
  const path = catalogPath(workspace.root, workspace.client);
  if (uses.length === 0 || path === undefined) return [];
  const parse = await catalogParser(path);
  const affected = (before: string, after: string): string[] => {
    const [old, now] = [before, after].map((text) => parse(decodeTextFile(path, Buffer.from(text))));
    const changed = uses.filter(({ catalog, key }) => {
      const range = old?.(catalog, key);
      // An entry that is new to the catalog changes nothing until a package's own manifest uses it.
      return range !== undefined && range !== now?.(catalog, key);
    });
    return changed.map(({ name }) => name);
  };
  return [{ file: pathFrom(project.directory, path), affected }];
}
