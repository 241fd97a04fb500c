import { basename } from 'node:path';
import { printAtOnce } from '../print-at-once.ts';
import { candidatesFor } from './candidates.ts';
import { SCRIPTS } from './scripts.ts';
import { keptByShell, splitLine } from './words.ts';

const USAGE = `Usage: foundry completion [bash|zsh|fish]

Prints the completion script of that shell, or else of yours. Its first comment says how to install it.
`;

/** `foundry completion`: prints a shell's script or, with `COMP_LINE` set, the candidates. Gives the exit code. */
export async function complete(args: string[]): Promise<number> {
  const dashes = args.includes('--') ? args.indexOf('--') : args.length;
  const own = args.slice(0, dashes);
  const shell = own.find((word) => !word.startsWith('-'));
  const { COMP_LINE: line, COMP_POINT: point, COMP_CWORD: position, SHELL: loginShell = '' } = process.env;
  if (line === undefined) {
    if (own.includes('--help') || own.includes('-h')) return printAtOnce(USAGE);
    return printScript(shell ?? Object.keys(SCRIPTS).find((name) => name === basename(loginShell)) ?? 'bash');
  }
  const words = splitLine(point ? line.slice(0, Number(point)) : line);
  const found = await candidatesFor(words.slice(1));
  // With no shell named, foundry 4's script is asking, and it takes bare words only.
  if (typeof found === 'string') return printAtOnce(shell ? `:${found}\n` : '');
  const kept = keptByShell(words.at(-1) ?? '', args.slice(dashes + 1)[Number(position)]).length;
  return printAtOnce(
    found.map(({ word, summary }) => `${word.slice(kept)}${shell && summary ? `\t${summary}` : ''}\n`).join(''),
  );
}

function printScript(shell: string): number {
  const script = Object.hasOwn(SCRIPTS, shell) ? SCRIPTS[shell] : undefined;
  if (script) return printAtOnce(script);
  process.stderr.write(`There is no completion for "${shell}".\n\nName one of: ${Object.keys(SCRIPTS).join(', ')}.\n`);
  return 2;
}
