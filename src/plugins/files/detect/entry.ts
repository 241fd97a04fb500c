import type { TextFile } from '../../../edits/text-file.ts';
import { findByKey } from '../by-key.ts';
import { findSpots, type Spot } from '../by-pattern.ts';
import type { FileEntry } from '../options.ts';

/** An entry with its evidence. */
export type DetectedEntry = FileEntry & { '//': string };

export type Place = Pick<FileEntry, 'key' | 'pattern'>;

/** All that a key or pattern finds. In a file that does not parse, it finds nothing. */
export async function spotsOf(file: TextFile, { key, pattern = '' }: Place): Promise<Spot[]> {
  return key === undefined ? findSpots(file.text, pattern) : findByKey(file, key).catch(() => []);
}
