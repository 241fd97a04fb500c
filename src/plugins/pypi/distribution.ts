import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Problem } from '../../system/problem.ts';
import { type ArchivedFile, readArchive, withoutTopFolder } from '../kit/archive.ts';

/** A built wheel or source archive. */
export interface Distribution {
  path: string;
  fileName: string;
  files: ArchivedFile[];
  metadata: Metadata;
}

/** The core metadata: PKG-INFO, or a wheel's METADATA. */
export interface Metadata {
  /** Every value of a field, by its name in lower case. */
  all(field: string): string[];
  description: string;
}

const WHEEL_METADATA = /^[^/]+\.dist-info\/METADATA$/;
const SOURCE_METADATA = /^[^/]+\/PKG-INFO$/;

export function isWheel(fileName: string): boolean {
  return fileName.endsWith('.whl');
}

export async function readDistribution(path: string): Promise<Distribution> {
  const fileName = basename(path);
  const files = await filesIn(fileName, readFileSync(path));
  const text = files.find(({ bytes }) => bytes)?.bytes?.toString();
  if (text !== undefined) return { path, fileName, files, metadata: parseMetadata(text) };
  throw new Problem(`${fileName} has no ${isWheel(fileName) ? 'METADATA' : 'PKG-INFO'}`, {
    advice: 'Look at the build backend in pyproject.toml.',
  });
}

/** Only the metadata comes with its bytes. */
export async function filesIn(fileName: string, bytes: Buffer): Promise<ArchivedFile[]> {
  const metadata = isWheel(fileName) ? WHEEL_METADATA : SOURCE_METADATA;
  const files = await readArchive(fileName, bytes, (path) => metadata.test(path));
  return isWheel(fileName) ? files : withoutTopFolder(files);
}

export function parseMetadata(text: string): Metadata {
  const [head = '', ...body] = text.replaceAll('\r\n', '\n').split('\n\n');
  const fields = [...head.matchAll(/^([\w-]+):[ \t]*(.*(?:\n[ \t].*)*)/gm)];
  const all = (field: string): string[] =>
    fields.flatMap(([, name = '', value = '']) => (name.toLowerCase() === field ? value.trim() : []));
  return { all, description: body.join('\n\n').trim() || all('description').join('') };
}
