import { decode, detectEncoding } from '../../edits/encoding.ts';
import type { Git } from '../../git/git.ts';
import { captureBytes } from '../../system/process.ts';

/** A commit, with what it changed against its first parent in files that were there before. */
export interface Patch {
  commit: string;
  subject: string;
  /** From the project's folder. */
  files: string[];
  /** Those of them whose lines git does not show. */
  binaryFiles: string[];
  replacements: Replacement[];
}

/** Neighbouring lines that gave way to others. */
export interface Replacement {
  path: string;
  removed: string[];
  added: string[];
  /** The number of the first added line, from 1. */
  number: number;
  /** The unchanged lines before it, nearest first. */
  above: string[];
}

export const LINES_ABOVE = 3;

// A larger file counts as binary, which bounds the work. The rest overrides what users may have set for their diffs.
const SETTINGS = ['core.bigFileThreshold=2m', 'core.quotePath=false', 'diff.suppressBlankEmpty=false'];
const FORMAT = [
  ...['--format=%x00%H %s', '--encoding=UTF-8', '--no-show-signature', '--no-notes', '--no-color'],
  ...['--patch', `--unified=${LINES_ABOVE}`, '--no-prefix', '--no-renames', '--no-ext-diff', '--no-textconv'],
  ...['--diff-merges=first-parent', '--diff-filter=M', '--relative', '--ignore-submodules'],
];

/** The commits that these arguments of `git log` select. */
export function readPatches(git: Git, selection: readonly string[]): Promise<Patch[]> {
  return patchesFrom(git, ['log', ...FORMAT, ...selection, '--']);
}

/** Each of these commits, even after one that git cannot read. */
export async function readCommitPatches(git: Git, commits: readonly string[]): Promise<Patch[]> {
  const patches: Patch[] = [];
  while (patches.length < commits.length) {
    const rest = commits.slice(patches.length);
    const read = await patchesFrom(git, ['diff-tree', '--stdin', '--always', ...FORMAT], `${rest.join('\n')}\n`);
    const unread = { commit: rest[0] ?? '', subject: '', files: [], binaryFiles: [], replacements: [] };
    patches.push(...(read.length > 0 ? read : [unread]));
  }
  return patches;
}

/** git stops at a file that it cannot read, as in a partial clone that is offline. What it has printed is kept. */
async function patchesFrom(git: Git, args: readonly string[], input?: string): Promise<Patch[]> {
  const command = git.command([...SETTINGS.flatMap((setting) => ['-c', setting]), ...args], { input });
  return parsePatches((await captureBytes(command)).stdout);
}

function parsePatches(output: Buffer): Patch[] {
  return output
    .toString('latin1')
    .split(/^\0/m)
    .slice(1)
    .map((text) => {
      const [header = '', ...diffs] = text.split('\ndiff --git ');
      const [, commit = '', subject = ''] = /^(\w+) (.*)/.exec(asSaved(header)) ?? [];
      const files = diffs.map((diff) => ({ path: pathOf(diff), lines: asSaved(diff).split(/\r?\n/) }));
      return {
        commit,
        subject,
        files: files.map(({ path }) => path),
        binaryFiles: files.flatMap(({ path, lines }) => (lines[2]?.startsWith('Binary files') ? path : [])),
        replacements: files.flatMap(({ path, lines }) => replacementsIn(path, lines)),
      };
    });
}

/** Each file has an encoding of its own. */
function asSaved(bytesAsText: string): string {
  const bytes = Buffer.from(bytesAsText, 'latin1');
  return decode(bytes, detectEncoding(bytes).encoding === 'latin1' ? 'latin1' : 'utf8');
}

/** A diff starts with its path twice. */
function pathOf(diff: string): string {
  const twice = diff.slice(0, diff.indexOf('\n'));
  return asSaved(twice.slice(0, (twice.length - 1) / 2));
}

function replacementsIn(path: string, lines: readonly string[]): Replacement[] {
  const replacements: Replacement[] = [];
  let open: Replacement | undefined;
  let above: string[] = [];
  let number = 0;
  for (const line of lines) {
    const [sign, text] = [line[0], line.slice(1).replace(/^\uFEFF/, '')];
    if (sign === '@') [number, open, above] = [Number(/\+(\d+)/.exec(line)?.[1]), undefined, []];
    if (number === 0) continue;
    if (sign === '-' || sign === '+') {
      if (!open) replacements.push({ path, removed: [], added: [], number, above });
      open = replacements.at(-1);
      open?.[sign === '-' ? 'removed' : 'added'].push(text);
    }
    if (sign === ' ') open = undefined;
    if (sign === ' ' || sign === '+') [number, above] = [number + 1, [text, ...above].slice(0, LINES_ABOVE)];
  }
  return replacements.filter(({ removed, added }) => removed.length > 0 && added.length > 0);
}
