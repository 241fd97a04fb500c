import { posix } from 'node:path';
import type { Repository } from '../../../git/repository.ts';
import type { FoundVersion, Release, Target } from '../../../plugins/kit/plugin.ts';
import { tagsOf } from '../../../versioning/target.ts';
import { compareVersions, isSameVersion } from '../../../versioning/version.ts';
import { listTags, tagsOfStyle, versionTags } from '../../../versioning/version-tags.ts';
import type { LoadedProject } from '../../project/loaded-project.ts';
import { readSources, type Sources } from './sources.ts';

/** Why an unfinished release's versions no longer fit the project, as after someone else's release; else nothing. */
export async function whyVersionsNoLongerFit(loaded: LoadedProject, release: Release): Promise<string | undefined> {
  const { repository } = loaded.project;
  const [newTag, sources] = await Promise.all([
    repository && findNewerTag(repository, release),
    readSources(loaded, { lenient: true }),
  ]);
  if (newTag) return newTag;
  for (const target of release.targets) {
    for (const { file, version, previous } of filesOf(target, sources)) {
      if ([target.version, target.previousVersion, previous].some((known) => isSameVersion(known, version))) continue;
      // A placeholder, or a file that disagreed from the start, is as the release found it.
      if (await heldAtStart(repository, release.head, { file, version })) continue;
      return `${file} now has the version ${version}, and this release is of ${target.version}.`;
    }
  }
  return undefined;
}

async function findNewerTag(repository: Repository, { head, targets }: Release): Promise<string | undefined> {
  const now = await repository.git.commitOf('HEAD');
  if (!head || !now || now === head || !(await repository.git.commitOf(head))) return undefined;
  const [before, after] = await Promise.all([listTags(repository, head), listTags(repository, now)]);
  const known = new Set([...before.map(({ name }) => name), ...tagsOf(targets)]);
  const added = after.filter(({ name }) => !known.has(name));
  for (const { tag, version } of added.length > 0 ? targets : []) {
    const style = tag?.includes(version)
      ? tag.replace(version, '{version}')
      : versionTags([{ name: tag ?? '', commit: '', time: 0 }])[0]?.style;
    const [highest] = style ? tagsOfStyle(added, style) : [];
    if (highest && compareVersions(highest.version, version) >= 0) {
      return `${highest.name} has been released meanwhile, and this release is of ${version}.`;
    }
  }
  return undefined;
}

function filesOf(target: Target, { files, packages }: Sources): (FoundVersion & { previous?: string | undefined })[] {
  const places = target.packages ?? (target.name === undefined ? [] : [target]);
  const own = places.flatMap(({ directory, previousVersion: previous }) =>
    packages.flatMap((one) =>
      one.directory === directory && one.version ? { file: one.versionFile, version: one.version, previous } : [],
    ),
  );
  return target.name === undefined ? [...files, ...own] : own;
}

async function heldAtStart(
  repository: Repository | undefined,
  head: string | undefined,
  found: FoundVersion,
): Promise<boolean> {
  if (!repository || !head) return false;
  const pattern = `(^|[^0-9.^~])${found.version.replace(/[.+]/g, '[$&]')}([^0-9A-Za-z.+-]|$)`;
  const args = [
    'grep',
    '--quiet',
    '--extended-regexp',
    '-e',
    pattern,
    head,
    '--',
    `:(literal)${posix.normalize(found.file)}`,
  ];
  return (await repository.git.run(args)).exitCode === 0;
}
