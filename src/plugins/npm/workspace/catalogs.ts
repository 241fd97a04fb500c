import { join } from 'node:path';
import { parseJson } from '../../../edits/json.ts';
import { decodeTextFile } from '../../../edits/text-file.ts';
import { isRecord } from '../../../system/json.ts';
import { pathFrom } from '../../../system/paths.ts';
import type { Project, SharedFile } from '../../kit/plugin.ts';
import type { Client } from './clients.ts';
import { RUNTIME_FIELDS } from './package.ts';
import { allPackages, type Workspace } from './workspace.ts';

const CATALOG_FILES: Partial<Record<Client['id'], string>> = {
  pnpm: 'pnpm-workspace.yaml',
  yarn: '.yarnrc.yml',
  bun: 'package.json',
};

/** The file with the ranges that `catalog:` stands for, where a published dependency uses one. */
export async function catalogFiles(workspace: Workspace, project: Project): Promise<SharedFile[]> {
  const uses = allPackages(workspace).flatMap(({ name, dependencies }) =>
    dependencies.flatMap(({ field, key, spec }) =>
      name !== undefined && RUNTIME_FIELDS.includes(field) && spec.startsWith('catalog:')
        ? { name, key, catalog: spec.slice('catalog:'.length).trim() || 'default' }
        : [],
    ),
  );
  const fileName = CATALOG_FILES[workspace.client.id];
  if (uses.length === 0 || fileName === undefined) return [];
  const path = join(workspace.root, fileName);
  const parse = fileName.endsWith('.json') ? parseJson : (await import('../../../edits/yaml.ts')).parseYaml;
  const affected = (before: string, after: string): string[] => {
    const [old, now] = [before, after].map((text) => catalogsOf(parse(decodeTextFile(path, Buffer.from(text)))));
    const changed = uses.filter(({ catalog, key }) => {
      const range = field(old?.[catalog], key);
      // An entry that is new to the catalog changes nothing until a package's own manifest uses it.
      return range !== undefined && range !== field(now?.[catalog], key);
    });
    return changed.map(({ name }) => name);
  };
  return [{ file: pathFrom(project.directory, path), affected }];
}

function catalogsOf(settings: unknown): Record<string, unknown> {
  // Bun may keep them under "workspaces".
  const find = (key: string): unknown => field(settings, key) ?? field(field(settings, 'workspaces'), key);
  const named = find('catalogs');
  return { default: find('catalog'), ...(isRecord(named) ? named : {}) };
}

function field(record: unknown, key: string): unknown {
  return isRecord(record) ? record[key] : undefined;
}
