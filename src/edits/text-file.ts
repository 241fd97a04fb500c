import { readFileSync, statSync } from 'node:fs';
import { errorCode, Problem } from '../system/problem.ts';
import { LARGEST_FILE, problemAt, tooLarge } from './broken-file.ts';
import { decode, detectEncoding, type Encoding, encode, encodeAll, signOfOtherEncoding } from './encoding.ts';
import type { FileEdit } from './file-edit.ts';

/** A file decoded so that encoding its text gives the very same bytes. */
export interface TextFile {
  path: string;
  bytes: Buffer;
  /** Without the byte-order mark; line ends are as saved. */
  text: string;
  encoding: Encoding;
  byteOrderMark: Buffer;
}

/** A part of a file's text, and what takes its place. */
export interface Replacement {
  start: number;
  end: number;
  text: string;
}

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

/** Gives nothing where the file does not exist. */
export function readTextFile(path: string): TextFile | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'a pipe or a device';
      throw new Problem(`${path} is ${kind}, not a file.`, { advice: 'Name a text file.' });
    }
    if (stats.size > LARGEST_FILE) throw tooLarge(path, stats.size, LARGEST_FILE, 'a file');
    return decodeTextFile(path, readFileSync(path));
  } catch (error) {
    const code = errorCode(error);
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    if (code === undefined) throw error;
    throw new Problem(`${path} cannot be read (${code}).`, { advice: 'Look at its permissions.', cause: error });
  }
}

export function decodeTextFile(path: string, bytes: Buffer): TextFile {
  const { encoding, byteOrderMark } = detectEncoding(bytes);
  const text = decode(bytes.subarray(byteOrderMark.length), encoding);
  const file = { path, bytes, text, encoding, byteOrderMark };
  const zero = text.indexOf('\0');
  if (zero >= 0) throw problemAt(file, zero, 'a zero byte, so this is UTF-32 or not text at all', SAVE_AS_UTF8);
  if (encoding.startsWith('utf16') && bytes.length % 2 === 1) {
    throw problemAt(file, text.length, 'the UTF-16 text ends in half a character', SAVE_AS_UTF8);
  }
  return file;
}

/** For a part of a file that goes into a commit or a release, where a wrong guess at its encoding would show. */
export function refuseGarbled(file: TextFile, part: string): void {
  const sign = file.encoding === 'latin1' && signOfOtherEncoding(part);
  if (!sign) return;
  const cause = `"${sign.slice(0, 12)}" looks like neither UTF-8 nor Latin-1 text`;
  throw problemAt(file, file.text.indexOf(sign), cause, SAVE_AS_UTF8);
}

/** The edit that makes these replacements and leaves every other byte. One that is given twice is made once. */
export function editText(file: TextFile, replacements: readonly Replacement[]): FileEdit {
  const pieces: string[] = [];
  let last: Replacement = { start: 0, end: 0, text: '' };
  for (const next of replacements.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    if (next.start === last.start && next.end === last.end && next.text === last.text) continue;
    if (next.start < last.end) throw problemAt(file, next.start, 'two edits overlap', 'Configure only one of them.');
    refuseUnencodable(file, next);
    pieces.push(file.text.slice(last.end, next.start), next.text);
    last = next;
  }
  if (pieces.length === 0) return { path: file.path, before: file.bytes, after: file.bytes };
  pieces.push(file.text.slice(last.end));
  return { path: file.path, before: file.bytes, after: encodeAll(file.byteOrderMark, pieces, file.encoding) };
}

function refuseUnencodable(file: TextFile, { start, text }: Replacement): void {
  if (file.encoding !== 'latin1') return;
  const survives = (part: string): boolean => decode(encode(part, 'latin1'), 'latin1') === part;
  if (survives(text)) return;
  const lost = [...text].find((character) => !survives(character));
  throw problemAt(file, start, `the new text has "${lost}", which a Latin-1 file cannot hold`, SAVE_AS_UTF8);
}
