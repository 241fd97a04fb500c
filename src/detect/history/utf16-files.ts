import { join } from 'node:path';
import { decode, detectEncoding } from '../../edits/encoding.ts';
import { readBlob } from '../../git/blob.ts';
import type { Repository } from '../../git/repository.ts';
import { readProjectFile } from '../../plugins/kit/detection-files.ts';
import { LINES_ABOVE, type Patch, type Replacement } from './patches.ts';

const MOST_FILES = 5;

/** To git, UTF-16 is binary. Such a file is compared here, line by line, where its number of lines stayed the same. */
export async function withUtf16Files(repository: Repository, patch: Patch): Promise<Patch> {
  const { directory } = repository.git;
  const paths = patch.binaryFiles.filter((path) => readProjectFile(directory, path)?.encoding.startsWith('utf16'));
  const found = await Promise.all(
    paths.slice(0, MOST_FILES).map(async (path): Promise<Replacement[]> => {
      const [before = [], after = []] = await Promise.all(
        [`${patch.commit}^`, patch.commit].map(async (at) =>
          linesOf(await readBlob(repository, at, join(directory, path))),
        ),
      );
      return (before.length === after.length ? after : []).flatMap((line, index) => {
        if (line === before[index]) return [];
        const above = after.slice(Math.max(0, index - LINES_ABOVE), index).reverse();
        return { path, removed: [before[index] ?? ''], added: [line], number: index + 1, above };
      });
    }),
  );
  return { ...patch, replacements: [...patch.replacements, ...found.flat()] };
}

function linesOf(bytes: Buffer = Buffer.alloc(0)): string[] {
  const { encoding, byteOrderMark } = detectEncoding(bytes);
  return decode(bytes.subarray(byteOrderMark.length), encoding).split(/\r?\n/);
}
