import { readdirSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readTextFile, refuseGarbled, type TextFile } from '../../edits/text-file.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import type { DeclaredChange } from '../kit/plugin.ts';
import { FOLDER, readPrereleaseState } from './settings.ts';

export const PRERELEASED_FOLDER = `${FOLDER}/pre`;

// Changesets passes over the same names.
const NO_CHANGE = /^(\.|(readme|agents|claude|gemini)\.md$)/i;

/** The change files that are not prereleased, from the project's folder. None is opened. */
export function listWaitingFiles(directory: string): string[] {
  const prereleased = new Set(readPrereleaseState(directory)?.changesets);
  return listFolder(directory, FOLDER).filter((file) => !prereleased.has(idOf(file)));
}

/** Every change file, in the order of their names. */
export async function readChangeFiles(directory: string): Promise<DeclaredChange[]> {
  const waiting = new Set(listWaitingFiles(directory));
  const changes: DeclaredChange[] = [];
  for (const file of [PRERELEASED_FOLDER, FOLDER].flatMap((folder) => listFolder(directory, folder))) {
    const saved = readTextFile(join(directory, file));
    if (saved) changes.push({ ...(await parseChangeFile(file, saved)), isPrereleased: !waiting.has(file) });
  }
  return changes;
}

export async function parseChangeFile(file: string, saved: TextFile): Promise<DeclaredChange> {
  const { default: parse } = await import('@changesets/parse');
  refuseGarbled(saved, saved.text);
  try {
    const { releases, summary } = parse(saved.text.replace(/\r\n?/g, '\n'));
    return { file, bumps: Object.fromEntries(releases.map(({ name, type }) => [name, type])), text: summary };
  } catch (error) {
    const [cause = '', detail = ''] = toProblem(error).message.split(/\n(?:.*\n)??(?=YAML error)|\n/, 2);
    const said = [cause.replace(/^could not parse changeset - /, ''), /^YAML error/.test(detail) ? detail : ''];
    throw new Problem(`The change file ${file} cannot be read: ${said.join(' ').trim()}`, {
      advice: 'It starts with lines such as `"name": patch` (or minor, major, none) between two lines of `---`.',
    });
  }
}

export function formatChangeFile({ bumps, text }: Omit<DeclaredChange, 'file'>): string {
  const lines = Object.entries(bumps).map(([name, level]) => `${JSON.stringify(name)}: ${level}\n`);
  return `---\n${lines.join('')}---\n\n${text.trim()}\n`;
}

export function idOf(file: string): string {
  return posix.basename(file, '.md');
}

function listFolder(directory: string, folder: string): string[] {
  if (!statSync(join(directory, folder), { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(join(directory, folder))
    .filter((name) => name.endsWith('.md') && !NO_CHANGE.test(name))
    .sort()
    .map((name) => `${folder}/${name}`);
}
