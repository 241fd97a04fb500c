import { commandFailed } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { mask } from '../../system/secrets.ts';
import { shellCommand } from '../../system/shell.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { NotesSubject, WorkContext } from '../kit/plugin.ts';
import type { Digest } from './digest.ts';
import { outline } from './document/outline.ts';
import { ownSection } from './document/written.ts';

const ADVICE = 'Fix "command" on the changelog entry, or take it out to get the default notes.';

/** The notes that the user's line prints for these changes. */
export async function runNotesCommand(
  line: string,
  { directory, run }: { directory: string; run: WorkContext['run'] },
  { name, version, previousVersion, tag, previousTag }: NotesSubject,
  changes: Digest & { notes: string },
): Promise<string> {
  const input = JSON.stringify({ name, version, previousVersion, tag, previousTag, ...changes });
  const variables = { FOUNDRY_VERSION: version, FOUNDRY_PREVIOUS_VERSION: previousVersion, FOUNDRY_TAG: tag };
  const finished = await run({ ...shellCommand(line, directory, variables), input }, { quiet: true, shownAs: line });
  if (finished.exitCode !== 0) {
    throw new Problem(commandFailed({ file: 'sh', args: ['-c', line] }, finished).message, { advice: ADVICE });
  }
  const printed = withoutEscapes(finished.stdout).trim();
  // The section gets its heading from us, and must not have two.
  const section = ownSection(outline(printed, 'markdown'), { version });
  const notes = section?.heading.start === 0 ? printed.slice(section.heading.end).trim() : printed;
  if (notes === '') throw new Problem(`The notes command \`${line}\` printed nothing.`, { advice: ADVICE });
  // Notes are never masked, so a secret that is not in the changes already would go public with them.
  if (mask(notes) !== notes && mask(input) === input) {
    throw new Problem(`The notes command \`${line}\` printed a secret, which the notes would make public.`, {
      advice: ADVICE,
    });
  }
  return notes;
}
