import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { readTextFile } from '../../edits/text-file.ts';
import { parseToml, tomlValue } from '../../edits/toml.ts';
import { isRecord } from '../../system/json.ts';
import type { Project } from '../kit/plugin.ts';
import { findUvLock } from './workspace.ts';

export interface UvSettings {
  /** `automatic`, `always` or `never`. */
  trustedPublishing: unknown;
  /** The index of that name that has a `publish-url`; with no name, uv's default for uploads, if one is set. */
  indexNamed(name: string | undefined): { uploadUrl: string; indexUrl: string | undefined } | undefined;
}

/** From the package's folder, then its workspace's, then the user's. */
export function readUvSettings(project: Project, directory: string): UvSettings {
  const folders = [...new Set([directory, dirname(findUvLock(project, directory) ?? join(directory, 'uv.lock'))])];
  const tableIn = (path: string, ...keys: string[]): unknown => {
    const file = readTextFile(path);
    return file && tomlValue(parseToml(file), ...keys);
  };
  const tables = [
    ...folders.map(
      (folder) => tableIn(join(folder, 'uv.toml')) ?? tableIn(join(folder, 'pyproject.toml'), 'tool', 'uv'),
    ),
    tableIn(join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'uv/uv.toml')),
  ].filter(isRecord);
  return {
    trustedPublishing: tables.map((table) => table['trusted-publishing']).find(Boolean),
    indexNamed(name) {
      const indexes = tables.flatMap(({ index }) => index).filter(isRecord);
      const candidates = name === undefined ? tables : indexes.filter((index) => index.name === name);
      const found = candidates.find((table) => typeof table['publish-url'] === 'string');
      const indexUrl = found?.url ?? found?.['check-url'];
      return (
        found && {
          uploadUrl: String(found['publish-url']),
          indexUrl: typeof indexUrl === 'string' ? indexUrl : undefined,
        }
      );
    },
  };
}
