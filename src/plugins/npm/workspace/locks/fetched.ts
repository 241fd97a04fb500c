import { join } from 'node:path';
import { readTextFile } from '../../../../edits/text-file.ts';
import type { Client } from '../clients.ts';
import type { Dependency } from '../package.ts';
import { outline } from './outline.ts';

export type IsFetched = (place: string, dependency: Dependency) => boolean;

const LOCK_FILES: Partial<Record<Client['id'], string>> = { pnpm: 'pnpm-lock.yaml', yarn: 'yarn.lock' };

/**
 * Whether the lock file takes a dependency from the registry, although a sibling would do. pnpm does so with a plain
 * range unless it is told to link, and Yarn when it is told not to. No lock file can name a version before its upload.
 */
export function readFetched(root: string, { id }: Client): IsFetched {
  const name = LOCK_FILES[id];
  const file = name && readTextFile(join(root, name));
  const lines = file ? outline(file) : [];
  if (id === 'pnpm') {
    const fetched = new Set(
      lines.flatMap(({ path: [section, place, , key, detail], value }) =>
        section === 'importers' && detail === 'version' && /^\d/.test(value.text) ? `${place}\0${key}` : [],
      ),
    );
    return (place, { key }) => fetched.has(`${place}\0${key}`);
  }
  const fetched = new Set(
    lines.flatMap(({ path: [heading = '', detail], value }) =>
      detail === 'resolution' && value.text.includes('@npm:') ? heading.replaceAll('@npm:', '@').split(', ') : [],
    ),
  );
  return (_place, { key, spec }) => fetched.has(`${key}@${spec}`);
}
