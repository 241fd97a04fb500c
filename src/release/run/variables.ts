import { join } from 'node:path';
import { answerText, answerVariable } from '../../engine/answers.ts';
import type { Answer } from '../../engine/step.ts';
import type { Release, Target } from '../../plugins/kit/plugin.ts';
import { toProblem } from '../../system/problem.ts';
import { soleTarget } from '../../versioning/target.ts';
import { storeFile } from '../journal/folder.ts';

// Linux refuses to start a program with a single variable of 128 KiB.
const LONGEST_VARIABLE = 100_000;

/** The `FOUNDRY_*` variables of a release. The files that they name are written into `folder`. */
export async function releaseVariables(
  { version, message, targets }: Release,
  folder: string,
  notesOf: (target: Target) => Promise<string>,
  warn: (text: string) => void,
): Promise<Record<string, string>> {
  const sections: string[] = [];
  try {
    for (const target of targets) {
      const notes = await notesOf(target);
      sections.push(target.name ? `## ${target.name} ${target.version}\n\n${notes.trim()}\n` : notes);
    }
  } catch (error) {
    // Most lines never read the notes, and must not fail for want of them.
    warn(`FOUNDRY_NOTES_FILE is empty: ${toProblem(error).message}`);
    sections.length = 0;
  }
  const only = soleTarget(targets);
  const variables = {
    FOUNDRY_VERSION: version,
    FOUNDRY_MESSAGE: message,
    FOUNDRY_PREVIOUS_VERSION: only.previousVersion ?? '',
    FOUNDRY_TAG: only.tag ?? '',
    FOUNDRY_NOTES_FILE: storeFile(join(folder, 'notes.md'), sections.join('\n')),
  };
  if (!targets.some(({ name }) => name)) return variables;
  const packages = JSON.stringify(
    targets.map(({ name, directory, version, previousVersion, tag }) => ({
      name,
      directory,
      version,
      previousVersion,
      tag,
    })),
  );
  return {
    ...variables,
    ...(packages.length < LONGEST_VARIABLE && { FOUNDRY_PACKAGES: packages }),
    FOUNDRY_PACKAGES_FILE: storeFile(join(folder, 'packages.json'), packages),
  };
}

export function answerVariables(answers: Readonly<Record<string, Answer>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(answers).map(([name, answer]) => [answerVariable(name), answerText(answer)]),
  );
}
