import { Command, CommanderError, Option } from 'commander';
import { suggestNearest } from '../system/nearest.ts';
import { type Flag, GLOBAL_FLAGS, SUBCOMMANDS, type Subcommand } from './grammar.ts';
import { HELP_ENDINGS, suggestCommand } from './help.ts';
import { type Flags, type Invocation, invoke } from './invocation.ts';
import { withOutputErrors } from './output-errors.ts';

type Action = { run(invocation: Invocation): Promise<number> };

const ACTIONS: Record<keyof typeof SUBCOMMANDS, () => Promise<Action>> = {
  release: () => import('./commands/release.ts'),
  resume: () => import('./commands/resume.ts'),
  status: () => import('./commands/status.ts'),
  abort: () => import('./commands/abort.ts'),
  check: () => import('./commands/check.ts'),
  next: () => import('./commands/next.ts'),
  notes: () => import('./commands/notes.ts'),
  change: () => import('./commands/change.ts'),
  commands: () => import('./commands/commands.ts'),
  init: () => import('./commands/init.ts'),
  completion: () => import('./commands/completion.ts'),
};

/** Parses the command line, runs its subcommand, and gives the exit code. */
export function runProgram(args: readonly string[], ownVersion: string): Promise<number> {
  return withOutputErrors(() => parseAndRun(args, ownVersion));
}

async function parseAndRun(args: readonly string[], ownVersion: string): Promise<number> {
  let exitCode = 0;
  const program = new Command('foundry')
    .description('Releases a project. Whatever stops a release, `foundry resume` finishes it.')
    .version(ownVersion, '-V, --version', "print foundry's own version")
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', "print a command's help")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', HELP_ENDINGS[''] ?? '')
    .exitOverride();
  program.on('command:*', ([word = '']: string[]) => {
    const meant = suggestCommand(word, args);
    const hint = meant ? `Did you mean \`${meant}\`?` : suggestNearest(word, Object.keys(SUBCOMMANDS));
    program.error(`There is no command "${word}". ${hint}`.trimEnd());
  });
  for (const flag of GLOBAL_FLAGS) program.addOption(optionOf(flag));
  for (const [name, load] of Object.entries(ACTIONS)) {
    const { argument, summary, flags }: Subcommand = SUBCOMMANDS[name as keyof typeof SUBCOMMANDS];
    const command = program.command(argument ? `${name} ${argument}` : name).description(summary);
    if (HELP_ENDINGS[name]) command.addHelpText('after', HELP_ENDINGS[name]);
    for (const flag of flags) command.addOption(optionOf(flag));
    const bumpFlag = argument === '[version]' && args.find((arg) => /^--(major|minor|patch)$/.test(arg));
    if (bumpFlag) command.showHelpAfterError(`A bump has no dashes: \`foundry ${name} ${bumpFlag.slice(2)}\`.`);
    command.action(async () => {
      exitCode = await invoke(command.args[0], command.optsWithGlobals<Flags>(), async (invocation) =>
        (await load()).run(invocation),
      );
    });
  }
  try {
    await program.parseAsync(args.length > 0 ? withVersionAsArgument(args) : ['--help'], { from: 'user' });
    return exitCode;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : 2;
  }
}

/** In `release --version 1.2.0` the flag names the version to release, and does not ask for foundry's own. */
function withVersionAsArgument(args: readonly string[]): string[] {
  const commands: Readonly<Record<string, Subcommand | undefined>> = SUBCOMMANDS;
  const start = args.findIndex((arg) => commands[arg]?.argument === '[version]');
  return args.flatMap((arg, index) => {
    if (start < 0 || index < start) return arg;
    const hasValue = (arg === '--version' || arg === '-V') && /^[^-]/.test(args[index + 1] ?? '');
    return hasValue ? [] : arg.replace(/^--version=/, '');
  });
}

function optionOf({ usage, summary, repeatable }: Flag): Option {
  const option = new Option(usage, summary);
  return repeatable ? option.argParser((value: string, earlier: string[] = []) => [...earlier, value]) : option;
}
