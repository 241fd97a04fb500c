import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readJsonManifest } from '../../edits/json-manifest.ts';
import type { NewChange, NewFile, Project } from '../kit/plugin.ts';
import { formatChangeFile } from './change-files.ts';
import { FOLDER } from './settings.ts';

/** It is named after its first words. The random end keeps the files of two branches apart. */
export function newChangeFile({ directory }: Project, { bumps, text }: NewChange): NewFile & { setup: NewFile } {
  const words =
    text
      .toLowerCase()
      .match(/[a-z0-9]{1,20}/g)
      ?.slice(0, 4) ?? [];
  const named = bumps.map(({ name, level }) => [name ?? projectName(directory), level]);
  return {
    file: `${FOLDER}/${[...words, randomBytes(3).toString('hex')].join('-')}.md`,
    content: formatChangeFile({ bumps: Object.fromEntries(named), text }),
    setup: { file: `${FOLDER}/config.json`, content: '{}\n' },
  };
}

/** Changesets wants the name in package.json. For foundry any name will do. */
function projectName(directory: string): string {
  const manifest = join(directory, 'package.json');
  const name = existsSync(manifest) ? readJsonManifest(manifest).fields.name : undefined;
  return typeof name === 'string' && name !== '' ? name : basename(directory);
}
