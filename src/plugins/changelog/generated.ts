import { COMPARISON_LINE } from '../../notes/render.ts';
import { sha256 } from '../../system/file-hash.ts';
import type { NotesSubject, Writing } from '../kit/plugin.ts';
import { markdownToRst } from './document/rst.ts';
import { styleOf, subHeading } from './document/style.ts';
import { bodyOf, ownSection } from './document/written.ts';
import type { ChangelogFile } from './file.ts';
import type { Place } from './places.ts';

/** The fingerprints of the sections that this release has generated, each with the commit that its notes end at. */
type Generated = [fingerprint: string, head: string][];

/** Notes as the changelog holds them. The link to the comparison is added only where the file has that habit. */
export function toSectionBody(file: ChangelogFile, notes: string): string {
  const newest = file.sections.find(({ isPending }) => !isPending);
  const hasHabit = !newest || bodyOf(file, newest).includes('Compare with ');
  const text = hasHabit ? notes : notes.replace(COMPARISON_LINE, '');
  if (file.markup === 'rst') {
    const { bullet, groupHeading } = styleOf(file);
    return markdownToRst(text, bullet, groupHeading ?? subHeading(file));
  }
  // A file that is not Unicode takes the letters that it lacks as character references.
  return file.saved?.encoding === 'latin1'
    ? text.replace(/[\u0100-\u{10ffff}]/gu, (letter) => `&#${letter.codePointAt(0)};`)
    : text;
}

export async function rememberGenerated(
  target: NotesSubject,
  bodies: readonly string[],
  head: string | undefined,
  { recall, remember }: Writing,
): Promise<void> {
  if (bodies.length === 0 || head === undefined) return;
  const added = bodies.map((body): Generated[number] => [fingerprintOf(body), head]);
  await remember?.(factOf(target), [...(recall?.<Generated>(factOf(target)) ?? []), ...added]);
}

/** Whether the version's section was generated before the release was prepared again, and nobody has edited it since. */
export function isOutdated(file: ChangelogFile, place: Place, head: string | undefined, { recall }: Writing): boolean {
  const section = ownSection(file, { version: place.target.version, sharedAs: place.sharedAs });
  const generated = section && recall?.<Generated>(factOf(place.target));
  if (!section || !generated) return false;
  const fingerprint = fingerprintOf(bodyOf(file, section));
  const heads = generated.filter(([one]) => one === fingerprint).map(([, at]) => at);
  return heads.length > 0 && !heads.includes(head ?? '');
}

/** What is left of a text whatever a formatter does to it. */
export function lettersOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]+/gu, '');
}

function fingerprintOf(body: string): string {
  return sha256(Buffer.from(lettersOf(body))).slice(0, 12);
}

function factOf({ name }: NotesSubject): string {
  return name ? `changelog:generated:${name}` : 'changelog:generated';
}
