import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type JsonManifest, readJsonManifest } from '../../../edits/json-manifest.ts';
import { isRecord } from '../../../system/json.ts';

export interface LernaConfig extends Pick<JsonManifest, 'version' | 'withVersion'> {
  packages: unknown;
  ignoreChanges: string[] | undefined;
  /** Every release takes all packages. */
  forcesAll: boolean;
}

export function readLerna(root: string): LernaConfig | undefined {
  const path = join(root, 'lerna.json');
  if (!existsSync(path)) return undefined;
  const { fields, version, withVersion } = readJsonManifest(path);
  const commands = isRecord(fields.command) ? fields.command : {};
  const setting = (key: string): unknown =>
    [commands.version, commands.publish, fields].filter(isRecord).find((place) => place[key] !== undefined)?.[key];
  const ignoreChanges = setting('ignoreChanges');
  return {
    version,
    withVersion,
    packages: fields.packages ?? ['packages/*'],
    ignoreChanges: Array.isArray(ignoreChanges) ? ignoreChanges.map(String) : undefined,
    forcesAll: [setting('forcePublish')].flat().some((forced) => forced === true || forced === '*'),
  };
}
