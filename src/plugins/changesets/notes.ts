import { shortCommit } from '../../git/refs.ts';
import { linksFor } from '../../notes/links.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { DeclaredChange, DeclaredNotes, NotesScope, NotesSubject } from '../kit/plugin.ts';
import { covers, readReleasedChanges } from './released-changes.ts';
import { FOLDER } from './settings.ts';

const TITLES = { major: 'Major Changes', minor: 'Minor Changes', patch: 'Patch Changes' } as const;
const LEVELS = ['major', 'minor', 'patch'] as const;

interface Reading {
  changes: DeclaredChange[];
  /** The commit that added each file, as Markdown. */
  commits: Map<string, string>;
}

/** Notes in the form that Changesets gives them. */
export function changesetNotes(scope: NotesScope): DeclaredNotes {
  // A draft is read apart from the real notes, which also have the journal to go by.
  const readings = new Map<boolean, Promise<Reading>>();
  return async (target, writing) => {
    const reading =
      readings.get(Boolean(writing.recall)) ??
      readReleasedChanges(scope, writing).then(async (changes) => ({
        changes,
        commits: await addingCommits(scope, changes),
      }));
    readings.set(Boolean(writing.recall), reading);
    return (await reading).changes.length === 0 ? undefined : renderChanges(target, await reading);
  };
}

function renderChanges(target: NotesSubject, { changes, commits }: Reading): string {
  const entries: Record<keyof typeof TITLES, string[]> = { major: [], minor: [], patch: [] };
  for (const { file, bumps, text } of changes) {
    const asked = Object.entries(bumps).flatMap(([name, level]) => (covers(target, name) ? level : []));
    const level = LEVELS.find((one) => asked.includes(one));
    const label = commits.has(file) ? `${commits.get(file)}: ` : '';
    if (level && text) entries[level].push(`- ${label}${withoutEscapes(text).replace(/\n(?!\n)/g, '\n  ')}`);
  }
  const updated = target.updatedDependencies?.map((one) => `\n  - ${one}`).join('');
  if (updated) entries.patch.push(`- Updated dependencies${updated}`);
  const groups = LEVELS.filter((level) => entries[level].length > 0).map(
    (level) => `### ${TITLES[level]}\n\n${entries[level].join('\n')}`,
  );
  return groups.join('\n\n') || 'No changes.';
}

async function addingCommits({ project, head }: NotesScope, changes: DeclaredChange[]): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  if (!project.repository || !head || changes.length === 0) return found;
  const links = linksFor(project.remote?.url);
  // Bounded, since a file that was never committed would have git read all of history.
  const log = await project.repository.git.output([
    ...['log', '-z', '--format=/%H', '--name-only', '--relative', '--no-renames', '--diff-filter=A'],
    ...['--no-show-signature', '--no-follow', `--max-count=${changes.length * 2}`, head, '--', FOLDER],
  ]);
  let label = '';
  for (const record of log.split('\0').map((one) => one.trimStart())) {
    const hash = record.startsWith('/') && record.slice(1);
    if (hash) label = links ? `[${shortCommit(hash)}](${links.commit(hash)})` : shortCommit(hash);
    else if (!found.has(record)) found.set(record, label);
  }
  return found;
}
