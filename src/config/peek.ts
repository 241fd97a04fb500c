import { existsSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { isRecord } from '../system/json.ts';
import { CONFIG_PLACES } from './places.ts';

/**
 * The config's content, for completion. Loading cosmiconfig and the JSON reader takes as long as Node's own start, so
 * a config that is one JSON file is read without them. Any other is left to `findConfig`.
 */
export async function peekConfig(directory: string, named?: string): Promise<unknown> {
  const path = (named === undefined ? CONFIG_PLACES : [named])
    .map((place) => resolve(directory, place))
    .find(existsSync);
  if (path === undefined) return undefined;
  const json = /\.(foundryrc|json)$/.test(path) ? readJson(path) : undefined;
  if (isRecord(json)) {
    const content = basename(path) === 'package.json' ? json.foundry : json;
    if (!isRecord(content) || !('$import' in content)) return content;
  }
  return (await (await import('./find.ts')).findConfig(directory, named))?.content;
}

function readJson(path: string): unknown {
  try {
    // No JSON string spans lines, so a line that starts with // is a comment.
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\s*\/\/.*/gm, ''));
  } catch {
    return undefined;
  }
}
