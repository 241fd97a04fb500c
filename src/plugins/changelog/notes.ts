import { resolve } from 'node:path';
import { refuseGarbled } from '../../edits/text-file.ts';
import { commitNotes, type NotesHistory, type NotesTarget, packageReader } from '../../notes/notes.ts';
import { type Command, commandFailed, type Finished } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { shellCommand } from '../../system/shell.ts';
import { withoutEscapes } from '../../system/words.ts';
import { changelogPath, readChangelog } from './file.ts';
import { writtenNotes } from './insert.ts';
import type { ChangelogOptions } from './options.ts';
import { outline } from './outline.ts';

type Subject = NotesTarget & { version?: string | undefined; previousVersion?: string | undefined };

export interface Writing {
  /** Runs the user's line. Without it, as for a draft, the default notes stand in. */
  run: ((command: Command, line: string) => Promise<Finished>) | undefined;
  /** The notes are of a chosen range, so what the changelog holds does not count. */
  commitsOnly?: boolean;
}

/** A target's notes, in pieces: those written in its changelog, else its `command`'s, else the default ones. */
export function changelogNotes(
  options: ChangelogOptions,
  directory: string,
  {
    repository,
    remoteUrl,
    ...history
  }: Omit<NotesHistory, 'project'> & {
    repository: NotesHistory['project']['repository'];
    remoteUrl: string | undefined;
  },
): (target: Subject, writing: Writing) => Promise<Iterable<string>> {
  const [paths, include, exclude] = [options.paths, options.include, options.exclude].map((given) =>
    given === undefined ? undefined : [given].flat(),
  );
  const source = {
    ...history,
    project: { repository, remote: remoteUrl === undefined ? undefined : { url: remoteUrl } },
    creditsAuthors: options.authors,
    filters: { paths, include, exclude },
  };
  const [defaultNotes, commitsOfPackage] = [commitNotes(source), packageReader(source)];
  return async (target, { run, commitsOnly }) => {
    const path = commitsOnly ? undefined : changelogPath(options, resolve(directory, target.directory));
    const file = path === undefined ? undefined : readChangelog(path);
    const written = file && writtenNotes(file.text, target.version);
    if (written) {
      refuseGarbled(file, written);
      return [withoutEscapes(written)];
    }
    const pieces = await defaultNotes(target);
    const line = options.command;
    if (line === undefined || !run) return pieces;

    const notes = [...pieces].join('');
    const { name, version, previousVersion, tag, previousTag } = target;
    const digest = await (await import('./digest.ts')).readDigest(source, target, commitsOfPackage);
    const input = JSON.stringify({ name, version, previousVersion, tag, previousTag, notes, ...digest });
    const variables = { FOUNDRY_VERSION: version, FOUNDRY_PREVIOUS_VERSION: previousVersion, FOUNDRY_TAG: tag };
    return [printedNotes(line, await run({ ...shellCommand(line, directory, variables), input }, line), version)];
  };
}

function printedNotes(line: string, finished: Finished, version: string | undefined): string {
  const advice = 'Fix "command" on the changelog entry, or take it out to get the default notes.';
  if (finished.exitCode !== 0) {
    throw new Problem(commandFailed({ file: 'sh', args: ['-c', line] }, finished).message, { advice });
  }
  const printed = withoutEscapes(finished.stdout).trim();
  // The section gets its heading from us, and must not have two.
  const [first] = outline(printed);
  const notes = first?.start === 0 && first.version === version ? printed.slice(first.bodyStart).trim() : printed;
  if (notes === '') throw new Problem(`The notes command \`${line}\` printed nothing.`, { advice });
  return notes;
}
