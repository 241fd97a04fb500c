import { isUtf8 } from 'node:buffer';

/** `latin1` is read as Windows saves it: code page 1252, with quotes, dashes and the euro at 0x80 to 0x9F. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

const MARKS: [Encoding, Buffer][] = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];
const SAMPLE_BYTES = 8192;
// Even Chinese prose has this share of ASCII: spaces, line ends, digits.
const LEAST_ASCII_SHARE = 0.02;
// Node's own windows-1252 decoder is plain Latin-1 in some versions that we support.
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const WINDOWS_EXTRA = new RegExp(`[${WINDOWS_EXTRAS}]`, 'g');
const FIRST_EXTRA = 0x80;

export function detectEncoding(bytes: Buffer): { encoding: Encoding; byteOrderMark: Buffer } {
  const [marked, byteOrderMark = Buffer.alloc(0)] =
    MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length))) ?? [];
  const declared = marked ?? unmarkedUtf16(bytes.subarray(0, SAMPLE_BYTES)) ?? 'utf8';
  // Any bytes at all can be read as Latin-1, and come back unchanged.
  return { encoding: declared === 'utf8' && !isUtf8(bytes) ? 'latin1' : declared, byteOrderMark };
}

export function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf16be')
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  const text = bytes.toString(encoding);
  if (encoding !== 'latin1') return text;
  return text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_EXTRAS.charAt(byte.charCodeAt(0) - FIRST_EXTRA));
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf16be') return Buffer.from(text, 'utf16le').swap16();
  if (encoding !== 'latin1') return Buffer.from(text, encoding);
  const toByte = (extra: string): string => String.fromCharCode(FIRST_EXTRA + WINDOWS_EXTRAS.indexOf(extra));
  return Buffer.from(text.replace(WINDOWS_EXTRA, toByte), 'latin1');
}

/** Encodes the pieces one by one into a single buffer, so that a large file is not copied on the heap. */
export function encodeAll(byteOrderMark: Buffer, pieces: readonly string[], encoding: Encoding): Buffer {
  const stored = encoding === 'utf16be' ? 'utf16le' : encoding;
  const size = pieces.reduce((sum, piece) => sum + Buffer.byteLength(piece, stored), byteOrderMark.length);
  const bytes = Buffer.alloc(size);
  let offset = byteOrderMark.copy(bytes);
  for (const piece of pieces) {
    offset += stored === 'utf8' ? bytes.write(piece, offset) : encode(piece, encoding).copy(bytes, offset);
  }
  return bytes;
}

/** The first sign that text read as Latin-1 is in another code page, or is UTF-8 with a stray byte. */
export function signOfOtherEncoding(text: string): string | undefined {
  // Western words have two or three accented letters in a row at most.
  const run = text.match(/[\x80-\uffff]{4,}/)?.[0];
  // These letters are how UTF-8 starts an accented Latin letter or a punctuation mark.
  return run ?? text.match(/[ÂÃÄÅâ][\x80-\uffff]+/g)?.find((letters) => isUtf8(encode(letters, 'latin1')));
}

/** In UTF-16, each ASCII character has a zero byte, always on the same side. */
function unmarkedUtf16(sample: Buffer): Encoding | undefined {
  if (!sample.includes(0)) return undefined;
  const zerosAt = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [first, second] = [zerosAt(0), zerosAt(1)];
  if (Math.max(first, second) < Math.max(2, (sample.length / 2) * LEAST_ASCII_SHARE)) return undefined;
  return second > first ? 'utf16le' : 'utf16be';
}
