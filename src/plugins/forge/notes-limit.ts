export type NotesLimit = { most: number; unit: 'characters' | 'bytes' };

const CUT_NOTICE = '\n\n*These notes were cut short to fit.*\n';
const FENCE = /^ {0,3}(`{3,}|~{3,})/;
const ROOM_FOR_FENCE = 40;

/** Notes that the forge accepts: whole where they fit, else cut at a line's end, with a word that says so. */
export function fitNotes(notes: string, { most, unit }: NotesLimit): string {
  const sizeOf = (text: string): number => (unit === 'bytes' ? Buffer.byteLength(text) : [...text].length);
  if (sizeOf(notes) <= most) return notes;
  let room = most - CUT_NOTICE.length - ROOM_FOR_FENCE;
  let end = 0;
  for (const character of notes) {
    room -= sizeOf(character);
    if (room < 0) break;
    end += character.length;
  }
  const lineEnd = notes.lastIndexOf('\n', end);
  const kept = notes.slice(0, lineEnd > end / 2 ? lineEnd : end);
  return `${kept}${closingFence(kept).slice(0, ROOM_FOR_FENCE)}${CUT_NOTICE}`;
}

function closingFence(text: string): string {
  let open: string | undefined;
  for (const line of text.split('\n')) {
    const fence = line.match(FENCE)?.[1];
    if (!open) open = fence;
    else if (fence?.startsWith(open)) open = undefined;
  }
  return open ? `\n${open}` : '';
}
