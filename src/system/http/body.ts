import { open } from 'node:fs/promises';
import { Problem, toProblem } from '../problem.ts';

/** A file that is sent as it is read. */
export interface FilePart {
  path: string;
  size: number;
  onProgress?(sent: number): void;
}

type Part = string | Uint8Array | FilePart;

/** A list of parts is sent one after another. */
export type Body = Part | Part[];

const CHUNK_BYTES = 256 * 1024;

export function lengthOf(body: Body): number {
  return [body].flat().reduce((sum, part) => sum + (isFile(part) ? part.size : Buffer.byteLength(part)), 0);
}

/** A chunk holds its bytes only until the next is asked for: with one buffer, any file takes the same memory. */
export async function* chunksOf(body: Body): AsyncGenerator<string | Uint8Array> {
  for (const part of [body].flat()) {
    if (isFile(part)) yield* fileChunks(part);
    else yield part;
  }
}

async function* fileChunks({ path, size, onProgress }: FilePart): AsyncGenerator<Uint8Array> {
  const unreadable = (error: unknown): never => {
    throw new Problem(`${path} could not be read: ${toProblem(error).message}`, { cause: error });
  };
  const changed = (): Problem =>
    new Problem(`${path} changed while it was read`, { advice: 'Wait for whatever writes it to finish.' });
  const file = await open(path).catch(unreadable);
  try {
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, size));
    for (let sent = 0; sent < size; ) {
      const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, size - sent), sent).catch(unreadable);
      sent += bytesRead;
      // Before the last chunk, so that the server never holds a cut file as a whole one.
      if (bytesRead === 0 || (sent === size && (await file.stat()).size !== size)) throw changed();
      yield buffer.subarray(0, bytesRead);
      onProgress?.(sent);
    }
  } finally {
    await file.close();
  }
}

function isFile(part: Part): part is FilePart {
  return typeof part !== 'string' && 'path' in part;
}
