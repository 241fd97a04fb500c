import type { VersionInput } from './input.ts';

/** Where releases get no tags, the last one is the commit that wrote the current version into its file. */
export async function lastVersionChange({
  project: { repository },
  files: [found],
}: Pick<VersionInput, 'project' | 'files'>): Promise<string | undefined> {
  if (!repository?.head || !found) return undefined;
  const version = found.version.replace(/[.+]/g, '[$&]');
  const search = [`-S(^|[^0-9.^~])${version}([^0-9A-Za-z.+-]|$)`, '--pickaxe-regex', '--max-count=1'];
  const quiet = ['--format=%H %P', '--no-patch', '--no-show-signature'];
  const line = await repository.git.output([
    'log',
    ...quiet,
    ...search,
    repository.head,
    '--',
    `:(literal)${found.file}`,
  ]);
  const [commit, parent] = line.trim().split(' ');
  // The first commit of all released nothing.
  return commit && parent ? commit.slice(0, 12) : undefined;
}
