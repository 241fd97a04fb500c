import type { Repository } from '../../../git/repository.ts';
import type { NotesSubject, NotesWriter } from '../../../plugins/kit/plugin.ts';
import type { Command, Finished } from '../../../system/command.ts';
import { Problem } from '../../../system/problem.ts';
import { capture } from '../../../system/process.ts';
import type { Versioned } from '../../../versioning/plan/input.ts';
import { planVersions } from '../../../versioning/plan/plan-versions.ts';
import { notesStart } from '../../../versioning/plan/targets.ts';
import { isSameVersion } from '../../../versioning/version.ts';
import { isStable, listTags } from '../../../versioning/version-tags.ts';
import type { LoadedProject } from '../../project/loaded-project.ts';
import { gatherFacts } from './gather.ts';
import { readIndependentPackages } from './independent-packages.ts';
import type { VersionInput } from './input.ts';
import { readPreviousReleases, releaseFinder } from './previous-releases.ts';
import { type Owner, resolveRange, type Selection } from './range.ts';
import { readSources } from './sources.ts';

export type WriterFor = (head: string | undefined, targets: NotesSubject[]) => NotesWriter;

const run = (command: Command): Promise<Finished> => capture(command);
const ONLY_GIT = { history: true, commits: false, registry: false };

/** What `foundry notes` prints, in pieces, for a range as typed or else for what is unreleased. It fetches nothing. */
export async function* readRangeNotes(
  loaded: LoadedProject,
  range: string | undefined,
  writerFor: WriterFor,
): AsyncGenerator<string> {
  const { project, config } = loaded;
  const { repository } = project;
  if (!repository?.head) {
    throw new Problem('Notes are written from commits, and there are none here.', {
      advice: 'Run this in a git repository that has a commit.',
    });
  }
  const sources = await readSources(loaded, { lenient: true });
  const quiet = { fetch: false, ask: undefined, note: () => {}, warn: () => {} };
  const settings = { project, sources, git: config.git, bumps: config.bumps, ...quiet };
  const isIndependent = sources.mode === 'independent';
  if (range === undefined && !isIndependent && !sources.declared) {
    const write = writerFor(repository.head, []);
    yield* await write(await unreleasedProject(settings, repository, write), { run });
    return;
  }

  const input: VersionInput = { ...settings, tags: await listTags(repository, repository.head) };
  const owners = async (): Promise<Owner[]> =>
    isIndependent
      ? (await readIndependentPackages(input, ONLY_GIT)).map((one) => ({
          ...one,
          releases: one.releases.filter(({ tagIs }) => !tagIs),
        }))
      : [
          {
            directory: '.',
            ...(await readPreviousReleases(input, releaseFinder(input, sources.files[0]?.version), false)),
          },
        ];
  const { head, targets }: Selection =
    range === undefined
      ? { head: repository.head, targets: await (sources.declared ? declaredTargets(input) : changedPackages(input)) }
      : await resolveRange(repository, range, owners, isIndependent);
  const write = writerFor(head, targets);
  if (targets.length === 0) yield 'No changes.';
  for (const [index, target] of targets.entries()) {
    const pieces = await write(target, { run, commitsOnly: range !== undefined && !target.version });
    if (target.name !== undefined) yield `${index > 0 ? '\n\n' : ''}## ${target.name}\n\n`;
    yield* pieces;
  }
}

async function unreleasedProject(
  input: Omit<VersionInput, 'tags'>,
  repository: Repository,
  write: NotesWriter,
): Promise<NotesSubject> {
  // To prove a tag part of this history takes git as long as to read that history, so the likeliest one gets a head start.
  const readAhead = async (): Promise<unknown> => {
    const { releases } = releaseFinder(input, input.sources.files[0]?.version)(await listTags(repository, undefined));
    return write({ directory: '.', previousTag: releases.find(isStable)?.name }, { run: undefined });
  };
  const [{ line }] = await Promise.all([
    // As with an exact version, files that disagree are no obstacle.
    listTags(repository, repository.head).then((tags) =>
      gatherFacts({ ...input, tags }, { exact: '', named: [] }, ONLY_GIT),
    ),
    input.git?.tag === false ? undefined : readAhead().catch(() => undefined),
  ]);
  return { directory: '.', ...(line && sinceLastRelease(line)) };
}

async function changedPackages(input: VersionInput): Promise<NotesSubject[]> {
  const packages = await readIndependentPackages(input, { ...ONLY_GIT, commits: true });
  return packages
    .filter(({ changes, hasUnreleasedNotes }) => changes.length > 0 || hasUnreleasedNotes)
    .map((one) => ({ name: one.name, directory: one.directory, nested: one.nested, ...sinceLastRelease(one) }));
}

async function declaredTargets(input: VersionInput): Promise<NotesSubject[]> {
  return planVersions(await gatherFacts(input, { named: [] }, ONLY_GIT), { bump: 'auto' }).targets;
}

function sinceLastRelease({ releases, current, style, outsideCommits }: Versioned): Partial<NotesSubject> {
  const last = releases[0]?.tagIs === 'missing' ? releases[0] : releases.find(isStable);
  const isAhead = current !== undefined && !releases.some(({ version }) => isSameVersion(version.text, current));
  return {
    ...notesStart(last, style !== undefined),
    previousVersion: releases[0]?.version.text,
    version: isAhead && releases.length > 0 ? current : undefined,
    outsideCommits,
  };
}
