import { isStable } from '../../history/version-tags.ts';
import { changelogNotes } from '../../plugins/changelog/notes.ts';
import type { ChangelogOptions } from '../../plugins/changelog/options.ts';
import type { IndependentPackage, Project } from '../../plugins/plugin.ts';
import { Problem } from '../../system/problem.ts';
import { capture } from '../../system/process.ts';
import { readPackageStates } from './package-changes.ts';
import { readWorkspacePast } from './package-past.ts';
import { type PastQuery, readPast } from './past.ts';
import { type Owner, resolveRange, type Selection } from './range.ts';

export interface NotesRequest {
  project: Project;
  /** As the user typed it; missing for what is unreleased. */
  range: string | undefined;
  tag: string | false | undefined;
  /** The changelog entry's validated options. */
  changelog: unknown;
  packages: readonly IndependentPackage[] | undefined;
}

/** What `foundry notes` prints. It fetches nothing. */
export async function notesForRange({ project, range, tag, changelog, packages }: NotesRequest): Promise<string> {
  const { repository, directory, remote } = project;
  if (!repository?.head) {
    throw new Problem('Notes are written from commits, and there are none here.', {
      advice: 'Run this in a git repository that has a commit.',
    });
  }
  const query: PastQuery = { project, tag, fetch: false, note: () => {}, warn: () => {} };
  const owners = async (): Promise<Owner[]> =>
    packages
      ? (await readWorkspacePast(query, packages)).packages
      : [{ directory: '.', releases: (await readPast(query, undefined, false)).releases }];
  const { head, targets } =
    range === undefined
      ? { head: repository.head, targets: await unreleased(query, packages) }
      : await resolveRange(repository, range, owners, packages !== undefined);

  const options = (changelog ?? { file: false }) as ChangelogOptions;
  const write = changelogNotes(options, directory, { repository, remoteUrl: remote?.url, head, targets });
  const sections: string[] = [];
  for (const target of targets) {
    const notes = await write(target, { run: capture, commitsOnly: range !== undefined && !target.version });
    sections.push(target.name === undefined ? notes : `## ${target.name}\n\n${notes}`);
  }
  return sections.join('\n\n') || 'No changes.';
}

async function unreleased(query: PastQuery, packages: NotesRequest['packages']): Promise<Selection['targets']> {
  const owners: Owner[] = packages
    ? (await readPackageStates(await readWorkspacePast(query, packages))).filter(({ commits }) => commits > 0)
    : [{ directory: '.', releases: (await readPast(query, undefined, true)).releases }];
  return owners.map(({ name, directory, nested, releases }) => ({
    name,
    directory,
    nested,
    previousTag: releases.find(isStable)?.name,
  }));
}
