import { createHash } from 'node:crypto';
import { Parser } from 'tar/parse';
import { isRecord } from '../../../system/json.ts';
import { Problem, toProblem } from '../../../system/problem.ts';
import type { PackagedFile } from '../../kit/plugin.ts';

export interface Tarball {
  files: PackagedFile[];
  manifest: Record<string, unknown>;
  /** The contents of the files that describe the package, by path. */
  texts: Map<string, Buffer>;
}

const DESCRIBING_FILE = /^(README[^/]*|AUTHORS)$|(^|\/)package\.json$/i;

/** `label` names it in errors. */
export async function readTarball(bytes: Buffer, label: string): Promise<Tarball> {
  const files: PackagedFile[] = [];
  const texts = new Map<string, Buffer>();
  try {
    await new Promise((resolve, reject) => {
      const parser = new Parser({
        strict: true,
        onReadEntry(entry) {
          const path = entry.path.replace(/^[^/]*\/(\.\/)?/, '');
          const chunks: Buffer[] = [];
          if (entry.type !== 'Directory') files.push({ path, size: entry.size });
          if (entry.type === 'Directory' || !DESCRIBING_FILE.test(path)) entry.resume();
          else entry.on('end', () => texts.set(path, Buffer.concat(chunks))).on('data', (chunk) => chunks.push(chunk));
        },
      });
      parser.on('end', resolve).on('error', reject).end(bytes);
    });
    const manifest: unknown = JSON.parse(texts.get('package.json')?.toString().trimStart() ?? 'null');
    if (!isRecord(manifest)) throw new Error('it has no package.json');
    return { files, manifest, texts };
  } catch (error) {
    throw new Problem(`${label} is not a package: ${toProblem(error).message}`, { cause: error });
  }
}

export function digestOf(bytes: Buffer, algorithm: 'sha1' | 'sha256'): string {
  return createHash(algorithm).update(bytes).digest('hex');
}
