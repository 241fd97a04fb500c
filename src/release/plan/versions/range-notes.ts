import type { Repository } from '../../../git/repository.ts';
import type { NotesTarget } from '../../../notes/notes.ts';
import { changelogNotes } from '../../../plugins/changelog/notes.ts';
import type { ChangelogOptions } from '../../../plugins/changelog/options.ts';
import type { FoundVersion, IndependentPackage, Project } from '../../../plugins/kit/plugin.ts';
import { Problem } from '../../../system/problem.ts';
import { capture } from '../../../system/process.ts';
import { isStable, listTags } from '../../../versioning/version-tags.ts';
import { readPackageStates } from './package-changes.ts';
import { readWorkspacePast } from './package-past.ts';
import { type PastQuery, type PreviousReleases, pastAmong, readPreviousReleases } from './previous-releases.ts';
import { type Owner, resolveRange, type Selection } from './range.ts';
import { lastVersionChange } from './untagged.ts';

export interface NotesRequest {
  project: Project;
  /** As the user typed it; missing for what is unreleased. */
  range: string | undefined;
  tag: string | false | undefined;
  /** The plugins' current versions. */
  files: readonly FoundVersion[];
  /** The changelog entry's validated options. */
  changelog: unknown;
  packages: readonly IndependentPackage[] | undefined;
}

type Writer = ReturnType<typeof changelogNotes>;

/** What `foundry notes` prints, in pieces. It fetches nothing. */
export async function* notesForRange(request: NotesRequest): AsyncGenerator<string> {
  const { project, range, tag, files, changelog, packages } = request;
  const { repository, directory, remote } = project;
  if (!repository?.head) {
    throw new Problem('Notes are written from commits, and there are none here.', {
      advice: 'Run this in a git repository that has a commit.',
    });
  }
  const query: PastQuery = { project, tag, fetch: false, note: () => {}, warn: () => {} };
  const options = (changelog ?? { file: false }) as ChangelogOptions;
  const writerFor = (head: string | undefined, targets: NotesTarget[]): Writer =>
    changelogNotes(options, directory, { repository, remoteUrl: remote?.url, head, targets });
  if (range === undefined && !packages) {
    const write = writerFor(repository.head, []);
    yield* await write(await unreleasedProject(query, repository, files, write), { run: capture });
    return;
  }

  const owners = async (): Promise<Owner[]> =>
    packages
      ? (await readWorkspacePast(query, packages)).packages
      : [{ directory: '.', releases: (await readPreviousReleases(query, files[0]?.version, false)).releases }];
  const { head, targets }: Selection =
    range === undefined
      ? { head: repository.head, targets: await unreleasedPackages(query, packages ?? []) }
      : await resolveRange(repository, range, owners, packages !== undefined);
  const write = writerFor(head, targets);
  if (targets.length === 0) yield 'No changes.';
  for (const [index, target] of targets.entries()) {
    const pieces = await write(target, { run: capture, commitsOnly: range !== undefined && !target.version });
    if (target.name !== undefined) yield `${index > 0 ? '\n\n' : ''}## ${target.name}\n\n`;
    yield* pieces;
  }
}

async function unreleasedProject(
  query: PastQuery,
  repository: Repository,
  files: readonly FoundVersion[],
  write: Writer,
): Promise<NotesTarget> {
  const current = files[0]?.version;
  const start = query.tag === false ? await lastVersionChange({ ...query, files }) : undefined;
  if (start) return { directory: '.', previousTag: start };
  const after = ({ releases }: PreviousReleases): NotesTarget => ({
    directory: '.',
    previousTag: releases.find(isStable)?.name,
  });
  // To prove a tag part of this history takes git as long as to read that history, so the likeliest one gets a head start.
  const readAhead = async (): Promise<unknown> =>
    write(after(pastAmong(await listTags(repository, undefined), query.tag, current, repository)), { run: undefined });
  const [past] = await Promise.all([readPreviousReleases(query, current, true), readAhead().catch(() => undefined)]);
  return after(past);
}

async function unreleasedPackages(query: PastQuery, packages: readonly IndependentPackage[]): Promise<NotesTarget[]> {
  const states = await readPackageStates(await readWorkspacePast(query, packages));
  return states
    .filter(({ commits }) => commits > 0)
    .map(({ name, directory, nested, releases }) => ({
      name,
      directory,
      nested,
      previousTag: releases.find(isStable)?.name,
    }));
}
