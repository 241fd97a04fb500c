import { changesOf } from '../../../../src/notes/changes.ts';
import { renderNotes } from '../../../../src/notes/render.ts';
import { markupOf } from '../../../../src/plugins/changelog/document/headings.ts';
import { insertSection, type NewSection } from '../../../../src/plugins/changelog/document/insert.ts';
import { outline } from '../../../../src/plugins/changelog/document/outline.ts';
import { styleOf } from '../../../../src/plugins/changelog/document/style.ts';
import { replacedText } from '../../../../src/plugins/changelog/file.ts';
import { commitsOf } from '../../../notes/commits.ts';

const RELEASE = { version: '1.1.0', date: '2026-03-02', tag: 'v1.1.0', previousTag: 'v1.0.0', comparison: 'URL' };

export function changelog(text: string, path = 'CHANGES') {
  return { ...outline(text, markupOf(path, text)), path, saved: undefined };
}

/** The text once 1.1.0 is released, on 2 March 2026. */
export function insert(text: string, more: Partial<NewSection> = {}): string {
  const file = changelog(text);
  return replacedText(file, insertSection(file, { ...RELEASE, body: '- new', ...more }));
}

/** The notes of these commits in a changelog's style, without their hashes. */
export function notesLike(text: string, ...messages: string[]): string {
  const rendering = {
    links: undefined,
    from: undefined,
    to: undefined,
    listsAll: false,
    style: styleOf(changelog(text)),
  };
  return [...renderNotes(changesOf(commitsOf(messages)), rendering)].join('').replace(/ \(\w{7}\)/g, '');
}
