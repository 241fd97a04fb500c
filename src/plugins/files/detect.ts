import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readTextFile } from '../../edits/text-file.ts';
import type { FileEntry } from './options.ts';

interface UsualFile {
  name: RegExp;
  /** Where it keeps the project's version, if it does. */
  place(text: string): Omit<FileEntry, 'path'> | undefined;
}

const JSON_VERSION = /^(?:\t| {2}| {4})"version"\s*:\s*"v?\d+\.\d+/m;
const YAML_VERSION = /^version:\s*["']?v?\d+\.\d+/m;
const POM_VERSION = /<artifactId>[\w.-]+<\/artifactId>\s+(?:<packaging>\w+<\/packaging>\s+)?<version>(?=\d)/;

const USUAL_FILES: UsualFile[] = [
  {
    name: /^version(\.txt)?$/i,
    place: (text) => (/^\s*v?\d+\.\d+\.\d+\S*\s*$/.test(text) ? { pattern: '{version}' } : undefined),
  },
  {
    name: /^(Chart\.yaml|pubspec\.yaml|CITATION\.cff)$/,
    place: (text) => (YAML_VERSION.test(text) ? { key: 'version' } : undefined),
  },
  {
    name: /^((deno|jsr)\.jsonc?|composer\.json)$/,
    place: (text) => (JSON_VERSION.test(text) ? { key: 'version' } : undefined),
  },
  {
    name: /\.(cs|fs|vb)proj$|^Directory\.Build\.props$/,
    place: (text) => (/<Version>\d/.test(text) ? { pattern: '<Version>{version}</Version>' } : undefined),
  },
  { name: /^pom\.xml$/, place: placeInPom },
];

/** Entries for the well-known files in a folder that hold a version. */
export function detectFiles(directory: string): FileEntry[] {
  return readdirSync(directory, { withFileTypes: true }).flatMap((item) => {
    const usual = item.isFile() ? USUAL_FILES.find(({ name }) => name.test(item.name)) : undefined;
    const place = usual?.place(readTextFile(join(directory, item.name))?.text ?? '');
    return place ? [{ path: item.name, ...place }] : [];
  });
}

function placeInPom(text: string): Omit<FileEntry, 'path'> | undefined {
  const [own = ''] = text.replace(/<parent>[\s\S]*?<\/parent>/, '').split(/<(?:dependenc|build|profiles|reporting)/);
  const before = own.match(POM_VERSION)?.[0];
  return before === undefined ? undefined : { pattern: `${before.replace(/\s+/g, ' ')}{version}</version>` };
}
