import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { BUMP_NAMES } from '../../versioning/bump-names.ts';
import { type Flag, GLOBAL_FLAGS, SUBCOMMANDS, type Subcommand } from '../grammar.ts';
import type { ProjectMarks } from './project-marks.ts';
import { SCRIPTS } from './scripts.ts';

interface Candidate {
  word: string;
  summary?: string;
}

/** Paths are left to the shell, which knows best how to show them. */
type Candidates = Candidate[] | 'files' | 'folders';

/** What the words before the cursor have said. */
interface Typed {
  flags: readonly Flag[];
  operands: string[];
  /** By a flag's last name. */
  values: Map<string, string>;
  /** The flag whose value comes next. */
  open?: Flag;
}

const HELP: Flag = { usage: '-h, --help', summary: 'show the help' };
const VERSION: Flag = { usage: '--version', summary: "print foundry's version" };
const subcommands = new Map<string, Subcommand>(Object.entries(SUBCOMMANDS));

/** What can stand in place of the last word. `words` are those after `foundry`. */
export async function candidatesFor(words: readonly string[]): Promise<Candidates> {
  const current = words.at(-1) ?? '';
  const found = await allCandidates(readWords(words.slice(0, -1)), current);
  return typeof found === 'string' ? found : found.filter(({ word }) => word.startsWith(current));
}

async function allCandidates(typed: Typed, current: string): Promise<Candidates> {
  const { flags, operands, open } = typed;
  if (open) return valuesOf(placeholderOf(open), current, typed);
  const [name, value] = splitFlag(current);
  if (value !== undefined) {
    const found = await valuesOf(placeholderOf(findFlag(flags, name)), value, typed);
    return typeof found === 'string' ? found : found.map(({ word }) => ({ word: `${name}=${word}` }));
  }
  if (current.startsWith('-')) return flags.map((flag) => ({ word: lastName(flag), summary: flag.summary }));
  if (operands.length === 0) return [...subcommands].map(([word, { summary }]) => ({ word, summary }));
  return operands.length === 1 ? valuesOf(subcommands.get(operands[0] ?? '')?.argument, current, typed) : [];
}

function readWords(words: readonly string[]): Typed {
  const typed: Typed = { flags: [...GLOBAL_FLAGS, HELP, VERSION], operands: [], values: new Map() };
  for (const word of words) {
    const [name, value] = typed.open ? [lastName(typed.open), word] : splitFlag(word);
    const flag = findFlag(typed.flags, name);
    typed.open = value === undefined && placeholderOf(flag) ? flag : undefined;
    if (value !== undefined) typed.values.set(name, value);
    else if (!word.startsWith('-') && typed.operands.push(word) === 1)
      typed.flags = [...(subcommands.get(word)?.flags ?? []), ...GLOBAL_FLAGS, HELP];
  }
  return typed;
}

async function valuesOf(placeholder: string | undefined, current: string, typed: Typed): Promise<Candidates> {
  const plain = (words: readonly string[]): Candidate[] => words.map((word) => ({ word }));
  switch (placeholder) {
    case '<dir>':
      return 'folders';
    case '<file>':
      return 'files';
    case '[version]':
      return plain(BUMP_NAMES);
    case '[bump]':
      return plain(['patch', 'minor', 'major', 'none']);
    case '[shell]':
      return plain(Object.keys(SCRIPTS));
    case '[mark]':
    case '<mark>':
      return plain((await marksOf(typed)).marks);
    case '<mark>=<value>': {
      const prompts = [...(await marksOf(typed)).prompts];
      const answers = prompts.flatMap(([name, choices]) => choices.map((choice) => `${name}=${choice}`));
      return plain(current.includes('=') ? answers : prompts.map(([name]) => `${name}=`));
    }
    default:
      return [];
  }
}

async function marksOf({ values }: Typed): Promise<ProjectMarks> {
  const { projectMarks } = await import('./project-marks.ts');
  // The shell has not expanded the line yet.
  const path = (flag: string): string | undefined => values.get(flag)?.replace(/^~(?=\/|$)/, homedir);
  return projectMarks(resolve(path('-C') ?? '.'), path('--config'));
}

function splitFlag(word: string): [name: string, value: string | undefined] {
  const [, name = word, value] = word.match(/^(--[^=]+)=(.*)/s) ?? [];
  return [name, value];
}

function findFlag(flags: readonly Flag[], name: string): Flag | undefined {
  return flags.find((flag) => namesOf(flag).includes(name));
}

function namesOf({ usage }: Flag): string[] {
  return usage.split(/,? /).filter((part) => part.startsWith('-'));
}

function lastName(flag: Flag): string {
  return namesOf(flag).at(-1) ?? '';
}

function placeholderOf(flag: Flag | undefined): string | undefined {
  return flag?.usage.match(/<.*/)?.[0];
}
