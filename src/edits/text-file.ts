import { isUtf8 } from 'node:buffer';
import { readFileIfPresent } from '../system/atomic-file.ts';
import type { FileEdit } from './file-edit.ts';

type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

/** A file decoded so that encoding its text gives the very same bytes. */
export interface TextFile {
  path: string;
  bytes: Buffer;
  /** Without the byte-order mark; line ends are as saved. */
  text: string;
  encoding: Encoding;
  byteOrderMark: Buffer;
}

/** A stretch of a file's text, and what takes its place. */
export interface Replacement {
  start: number;
  end: number;
  text: string;
}

const MARKS: [Encoding, Buffer][] = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];

export function readTextFile(path: string): TextFile | undefined {
  const bytes = readFileIfPresent(path);
  return bytes && decodeTextFile(path, bytes);
}

export function decodeTextFile(path: string, bytes: Buffer): TextFile {
  const [marked, byteOrderMark = Buffer.alloc(0)] =
    MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length))) ?? [];
  const body = bytes.subarray(byteOrderMark.length);
  const encoding = marked?.startsWith('utf16') ? marked : isUtf8(body) ? 'utf8' : 'latin1';
  const text = encoding === 'utf16be' ? Buffer.from(body).swap16().toString('utf16le') : body.toString(encoding);
  return { path, bytes, text, encoding, byteOrderMark };
}

/** The edit that makes these replacements and leaves every other byte. */
export function editText(file: TextFile, replacements: readonly Replacement[]): FileEdit {
  const pieces: string[] = [];
  let position = 0;
  for (const { start, end, text } of replacements.toSorted((one, other) => one.start - other.start)) {
    pieces.push(file.text.slice(position, start), text);
    position = end;
  }
  const text = pieces.join('') + file.text.slice(position);
  const body = file.encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, file.encoding);
  return {
    path: file.path,
    before: file.bytes,
    after: Buffer.concat([file.byteOrderMark, body]),
  };
}
