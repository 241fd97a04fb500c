import { readFileSync } from 'node:fs';
import { deleteFile, type FileEdit } from '../../edits/file-edit.ts';
import { decodeTextFile, editText } from '../../edits/text-file.ts';
import { readBlob } from '../../git/blob.ts';
import { linksFor } from '../../notes/links.ts';
import type { EditContext, PlanContext, Project, Target } from '../kit/plugin.ts';
import { insertSection } from './document/insert.ts';
import { outline } from './document/outline.ts';
import { sectionAhead } from './document/written.ts';
import { type ChangelogFile, readChangelog, replacedText, withText } from './file.ts';
import { isOutdated, toSectionBody } from './generated.ts';
import type { ChangelogOptions } from './options.ts';
import { type Place, placesOf } from './places.ts';
import { buildFragments } from './towncrier/build.ts';

/** Gives every changelog of the release its section, and deletes the news fragments that went into it. */
export async function changelogEdits(
  options: ChangelogOptions,
  { project, release }: PlanContext,
  context: EditContext,
): Promise<FileEdit[]> {
  const { date, head, targets } = release;
  const links = linksFor(project.remote?.url);
  const files = new Map<string, Pick<ChangelogFile, 'path' | 'saved' | 'text'>>();
  const deletions: FileEdit[] = [];
  for (const whole of targets) {
    await context.notes(whole);
    for (const place of await placesOf(options, project.directory, whole)) {
      const { path, target, sharedAs } = place;
      const notes = await context.notes(target);
      const current = withText(readChangelog(path), files.get(path)?.text);
      const built = await buildFragments(current, place, { project, head, targets, date }, context);
      const file = built?.file ?? current;
      const { version, tag, previousTag } = target;
      const replacements = insertSection(file, {
        ...{ version, date, tag, previousTag, sharedAs },
        comparison: tag && previousTag && links?.comparison(previousTag, tag),
        body: toSectionBody(file, notes),
        replacesBody: isOutdated(file, place, head, context),
        renamesUnreleased: await renamesUnreleased(file, place, project),
      });
      files.set(path, { path, saved: file.saved, text: replacedText(file, replacements) });
      deletions.push(...(built?.fragments ?? []).map((fragment) => deleteFile(fragment, readFileSync(fragment))));
    }
  }
  return [...[...files.values()].map(editOf), ...deletions];
}

/** A project whose last release had no "Unreleased" heading adds one only while there is something under it. */
async function renamesUnreleased(
  file: ChangelogFile,
  { target, sharedAs }: Place<Target>,
  { repository }: Project,
): Promise<boolean> {
  const section = sectionAhead(file, { ...target, sharedAs });
  // Keep a Changelog's own, which is a link, always stays.
  if (!section || section.version !== undefined || section.heading.title.startsWith('[')) return false;
  const bytes = repository && target.previousTag && (await readBlob(repository, target.previousTag, file.path));
  const { sections } = outline(bytes ? decodeTextFile(file.path, bytes).text : '', file.markup);
  return sections.length > 0 && sections.every(({ version }) => version !== undefined);
}

function editOf({ path, saved, text }: Pick<ChangelogFile, 'path' | 'saved' | 'text'>): FileEdit {
  if (!saved) return { path, before: undefined, after: Buffer.from(text) };
  return editText(saved, text === saved.text ? [] : [{ start: 0, end: saved.text.length, text }]);
}
