import type { WorkContext } from '../kit/plugin.ts';
import type { Forge } from './forge.ts';
import { fitNotes } from './notes-limit.ts';
import type { TaggedRelease } from './releases.ts';

/** The text of a tag's release. Packages that share the tag get a heading each. */
export async function releaseNotes(
  { title, notesLimit }: Forge,
  { targets }: TaggedRelease,
  context: WorkContext,
): Promise<string> {
  const sections: string[] = [];
  for (const target of targets) {
    const notes = await context.notes(target);
    sections.push(targets.length > 1 ? `## ${target.name} ${target.version}\n\n${notes.trim()}` : notes);
  }
  const whole = sections.join('\n\n');
  const fitted = fitNotes(whole, notesLimit);
  if (fitted !== whole)
    context.warn(`The notes were cut to the ${notesLimit.most} ${notesLimit.unit} that ${title} takes.`);
  return fitted;
}
