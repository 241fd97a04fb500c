import { refuseGarbled } from '../../edits/text-file.ts';
import { packageReader } from '../../notes/history.ts';
import { commitNotes } from '../../notes/notes.ts';
import { DEFAULT_STYLE, type NotesStyle } from '../../notes/style.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { DeclaredNotes, NotesScope, NotesSubject, NotesWriter, Writing } from '../kit/plugin.ts';
import { runNotesCommand } from './command.ts';
import { readDigest } from './digest.ts';
import type { Section } from './document/outline.ts';
import { styleOf } from './document/style.ts';
import { isFilled, notesIn, ownSection, sectionAhead } from './document/written.ts';
import { type ChangelogFile, readChangelog } from './file.ts';
import { isOutdated, rememberGenerated, toSectionBody } from './generated.ts';
import type { ChangelogOptions } from './options.ts';
import { type Place, placesOf } from './places.ts';
import { buildFragments } from './towncrier/build.ts';

/** A target's notes: towncrier's, those written in its changelog, its `command`'s, or else the default ones. */
export function changelogNotes(
  options: ChangelogOptions,
  scope: NotesScope,
  declared: DeclaredNotes | undefined,
): NotesWriter {
  const {
    project: { directory },
    head,
  } = scope;
  const [paths, include, exclude] = [options.paths, options.include, options.exclude].map((given) =>
    given === undefined ? undefined : [given].flat(),
  );
  const history = { ...scope, creditsAuthors: options.authors, filters: { paths, include, exclude } };
  const [fromCommits, commitsOfPackage] = [commitNotes(history), packageReader(history)];

  const generate = async (
    target: NotesSubject,
    writing: Writing,
    style: NotesStyle | undefined,
  ): Promise<Iterable<string>> => {
    const { run, commitsOnly } = writing;
    const fromFiles = commitsOnly ? undefined : await declared?.(target, writing);
    const pieces = fromFiles === undefined ? await fromCommits(target, style) : [fromFiles];
    if (options.command === undefined || !run) return pieces;
    const changes = { notes: [...pieces].join(''), ...(await readDigest(history, target, commitsOfPackage)) };
    return [await runNotesCommand(options.command, { directory, run }, target, changes)];
  };

  return async (target, writing) => {
    const places = writing.commitsOnly ? [] : await placesOf(options, directory, { ...target, packages: undefined });
    const [place] = options.packages === 'only' && target.packages?.length ? [] : places;
    if (!place) return generate(target, writing, undefined);
    const file = readChangelog(place.path);
    const built = scope.isPast ? undefined : await buildFragments(file, place, scope, writing);
    const section = isOutdated(file, place, head, writing) ? undefined : writtenSection(file, place, scope);
    const written = built?.notes ?? (section && writtenNotes(file, section));
    if (written) return [written];

    const pieces = await generate(target, writing, markdownStyle(file));
    if (!writing.remember) return pieces;
    const notes = [...pieces].join('');
    const bodies = places.map(({ path }) => toSectionBody(path === file.path ? file : readChangelog(path), notes));
    await rememberGenerated(target, bodies, head, writing);
    return [notes];
  };
}

function writtenSection(
  file: ChangelogFile,
  { target, sharedAs }: Place,
  { isPast, message }: NotesScope,
): Section | undefined {
  const query = { ...target, sharedAs };
  if (isPast) return ownSection(file, query);
  // Outside a release, the version in the files is only a guess at the next one.
  return (
    sectionAhead(file, query) ??
    (message === undefined && !target.tag ? sectionAhead(file, { ...query, version: undefined }) : undefined)
  );
}

function writtenNotes(file: ChangelogFile, section: Section): string | undefined {
  if (!file.saved || !isFilled(file, section)) return undefined;
  refuseGarbled(file.saved, file.text.slice(section.bodyStart, section.end));
  return withoutEscapes(notesIn(file, section));
}

/** Notes are Markdown. For reStructuredText they follow the file's titles, and get its markup when they go in. */
function markdownStyle(file: ChangelogFile): NotesStyle {
  const style = styleOf(file);
  if (file.markup === 'markdown') return style;
  return { ...DEFAULT_STYLE, titles: style.titles, groupHeading: style.groupHeading && DEFAULT_STYLE.groupHeading };
}
