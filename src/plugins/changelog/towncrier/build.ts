import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandFailed } from '../../../system/command.ts';
import { findExecutable } from '../../../system/find-executable.ts';
import { pathFrom } from '../../../system/paths.ts';
import { Problem } from '../../../system/problem.ts';
import { count, listSome } from '../../../system/words.ts';
import type { NotesScope, WorkContext, Writing } from '../../kit/plugin.ts';
import { outline, type Section } from '../document/outline.ts';
import { rstToMarkdown } from '../document/rst.ts';
import { bodyOf, isFilled, notesIn, ownSection } from '../document/written.ts';
import { type ChangelogFile, replacedText, withText } from '../file.ts';
import { lettersOf } from '../generated.ts';
import type { Place } from '../places.ts';
import type { Towncrier } from './config.ts';

export interface Built {
  /** With towncrier's section, where that has a heading for the version. */
  file: ChangelogFile;
  notes: string;
  fragments: string[];
}

const ENVIRONMENTS = ['.venv/bin', '.venv/Scripts', 'venv/bin', 'venv/Scripts'];

/**
 * Has towncrier render the waiting fragments, and changes no file. A draft shows their plain text, since towncrier runs
 * the project's templates and imports its package.
 */
export async function buildFragments(
  file: ChangelogFile,
  { towncrier, target }: Place,
  scope: NotesScope,
  { run }: Writing,
): Promise<Built | undefined> {
  if (!towncrier?.fragments.length) return undefined;
  const { fragments } = towncrier;
  const own = ownSection(file, target);
  // Once the version has its section, a fragment that is not committed is for a later release.
  if (own && isFilled(file, own) && !(await isAnyCommitted(fragments, scope))) return undefined;
  const toMarkdown = (text: string): string => (file.markup === 'rst' ? rstToMarkdown(text) : text);
  if (!run) {
    const entries = fragments
      .map((path) => readFileSync(path, 'utf8').trim().replace(/\r?\n/g, '\n  '))
      .filter(Boolean);
    return { file, fragments, notes: toMarkdown(entries.map((entry) => `- ${entry}`).join('\n')) || 'No changes.' };
  }

  // `foundry notes` may not know the version, and leaves the heading out.
  const version = target.version ?? '0.0.0';
  const rendered = outline(await render(towncrier, version, scope, run), file.markup);
  const section = ownSection(rendered, { version });
  const body = (section ? bodyOf(rendered, section) : rendered.text).trim();
  if (own) {
    const joined = withBody(file, own, body);
    return { file: joined, fragments, notes: notesIn(joined, ownSection(joined, target) ?? own) };
  }
  return { file: section ? withRelease(file, towncrier, rendered.text) : file, fragments, notes: toMarkdown(body) };
}

export function findTowncrier({ folder, fragments }: Towncrier, directory: string): string {
  const inEnvironments = [folder, directory].flatMap((base) => ENVIRONMENTS.map((bin) => join(base, bin, 'towncrier')));
  const found = [...inEnvironments, 'towncrier'].map((name) => findExecutable(name, folder)).find(Boolean);
  if (found) return found;
  const names = listSome(fragments.map((path) => pathFrom(directory, path)));
  throw new Problem(
    `towncrier is not installed, and is needed for ${count(fragments.length, 'news fragment')}: ${names}.`,
    {
      advice: 'Install it in .venv or on the PATH, as with `pipx install towncrier`.',
    },
  );
}

async function render(
  towncrier: Towncrier,
  version: string,
  { date, project }: NotesScope,
  run: WorkContext['run'],
): Promise<string> {
  const args = ['build', '--draft', `--version=${version}`, ...(date ? [`--date=${date}`] : [])];
  const command = {
    file: findTowncrier(towncrier, project.directory),
    args,
    cwd: towncrier.folder,
    env: { PYTHONUTF8: '1' },
  };
  const finished = await run(command, { quiet: true, shownAs: false });
  if (finished.exitCode !== 0) throw commandFailed(command, finished);
  // The draft ends in one line end more than what towncrier would write.
  return finished.stdout.replaceAll('\r\n', '\n').replace(/\n$/, '');
}

/** As towncrier does: after its marker, or else at the top. */
function withRelease(file: ChangelogFile, { marker }: Towncrier, release: string): ChangelogFile {
  const text = file.saved ? file.text : '';
  const found = text.indexOf(marker);
  const start = found < 0 ? (file.sections[0]?.heading.start ?? 0) : found + marker.length;
  const rest = text.slice(start).trimStart();
  const inserted = `${found < 0 ? '' : '\n\n'}${rest ? release : `${release.trimEnd()}\n`}`;
  return withText(file, replacedText(file, [{ start, end: file.text.length - rest.length, text: inserted }]));
}

/** The version has a section already, which gets the fragments that it lacks. */
function withBody(file: ChangelogFile, section: Section, body: string): ChangelogFile {
  const present = isFilled(file, section) ? bodyOf(file, section).trimEnd() : '';
  if (lettersOf(present).includes(lettersOf(body))) return file;
  const text = `${present ? `${present}\n` : ''}\n${body}${section.end === file.text.length ? '\n' : '\n\n'}`;
  return withText(file, replacedText(file, [{ start: section.bodyStart, end: section.end, text }]));
}

async function isAnyCommitted(paths: readonly string[], { project, head }: NotesScope): Promise<boolean> {
  if (!project.repository || !head) return true;
  const folders = new Set(paths.map((path) => pathFrom(project.directory, join(path, '..')) || '.'));
  const listing = await project.repository.git.output(['ls-tree', '-r', '-z', '--name-only', head, '--', ...folders]);
  return paths.some((path) => listing.split('\0').includes(pathFrom(project.directory, path)));
}
