import { printAtOnce } from './print-at-once.ts';

declare const FOUNDRY_OWN_VERSION: string;

// These two answer before anything else is loaded, because a shell waits for them.
async function main(args: string[]): Promise<number> {
  if (args[0] === '--version' || args[0] === '-V') return printAtOnce(`${FOUNDRY_OWN_VERSION}\n`);
  if (args[0] === 'completion' && !args.slice(1, 2).some((word) => ['-h', '--help'].includes(word))) {
    return (await import('./completion/index.ts')).complete(args.slice(1));
  }
  return (await import('./program.ts')).runProgram(args, FOUNDRY_OWN_VERSION);
}

void main(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
