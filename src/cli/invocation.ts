import type { ReleaseEvent } from '../release/project/events.ts';
import type { Io } from '../release/project/io.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { conclude } from '../release/run/outcome.ts';
import { quoteWord } from '../system/command.ts';
import { processTreeOf, stopProcessTree } from '../system/process-tree.ts';
import { abortOnSignals, unlessAborted } from '../system/signals.ts';
import { createIo } from '../ui/io.ts';
import { asideDisplay, jsonDisplay, printJson } from '../ui/json-display.ts';
import { type Look, lines, lookOf, presentable } from '../ui/screen.ts';
import { type Display, TextDisplay } from '../ui/text-display.ts';

/** The flags of every subcommand, as commander names them. */
export interface Flags {
  C?: string;
  config?: string;
  json?: boolean;
  verbose?: boolean;
  color: boolean;
  dryRun?: boolean;
  from?: string;
  until?: string;
  skip?: string[];
  answer?: string[];
  yes?: boolean;
  otp?: string;
  preid?: string;
  package?: string[];
  message?: string;
  force?: boolean;
  all?: boolean;
  pr?: boolean;
  ci?: boolean;
}

/** One call of a subcommand, and its ways to the user. */
export class Invocation {
  readonly controller = new AbortController();
  readonly loaded: ProjectOptions;

  constructor(
    readonly argument: string | undefined,
    readonly flags: Flags,
  ) {
    this.loaded = { cwd: flags.C, config: flags.config };
  }

  /** For a run that is followed as it goes. With --json, `events` prints an event a line, and `report` only the outcome. */
  follow(asJson: 'events' | 'report'): Io {
    const { json, color } = this.flags;
    if (!json) return this.#io(new TextDisplay(process, color, this.flags.verbose), ['stdout', 'stderr']);
    if (asJson === 'events') return this.#io(jsonDisplay(process.stdout, process.stderr), ['stderr']);
    const more: Record<string, unknown> = {};
    return this.#aside((event) => {
      if (event.type === 'checked') more.checks = event.checks;
      if (event.type === 'ended') printJson(process.stdout, { ...event, ...more });
    });
  }

  /** For a command that prints one result: as JSON, or else as `render` lays it out. */
  async report<Data>(work: (io: Io) => Promise<Data>, render: (data: Data, look: Look) => string[]): Promise<number> {
    const data = this.#withOwnFlags(await unlessAborted(this.controller.signal, work(this.#aside())));
    if (this.flags.json) printJson(process.stdout, data);
    else process.stdout.write(lines(render(presentable(data), lookOf(process.stdout, this.flags.color))));
    return 0;
  }

  #aside(onEvent?: (event: ReleaseEvent) => void): Io {
    return this.#io(asideDisplay(process.stderr, this.flags.color, { commands: true }), ['stderr'], onEvent);
  }

  #io(display: Display, own: readonly ('stdout' | 'stderr')[], onEvent?: (event: ReleaseEvent) => void): Io {
    const io = createIo({
      display,
      controller: this.controller,
      own,
      verbose: this.flags.verbose,
      onEvent,
    });
    return {
      ...io,
      emit: (event) => io.emit(event.type === 'ended' ? this.#withOwnFlags(event) : event),
    };
  }

  /** A command that we advise must work as typed, from where the user stands. */
  #withOwnFlags<Data>(data: Data): Data {
    const { C, config } = this.flags;
    const own = [...(C ? ['-C', C] : []), ...(config ? ['--config', config] : [])].map(quoteWord).join(' ');
    if (!own || typeof data !== 'object' || data === null || !('advice' in data) || typeof data.advice !== 'string')
      return data;
    return {
      ...data,
      advice: data.advice.replace(/\bfoundry (?=resume|abort|status|release)/g, () => `foundry ${own} `),
    };
  }
}

/** Runs a subcommand: whatever it throws is a refusal, and a signal leaves no process behind. */
export async function invoke(
  argument: string | undefined,
  flags: Flags,
  run: (invocation: Invocation) => Promise<number>,
): Promise<number> {
  const invocation = new Invocation(argument, flags);
  abortOnSignals(invocation.controller);
  const exitCode = await run(invocation).catch(
    async (error: unknown) => (await conclude(invocation.follow('report'), () => Promise.reject(error))).exitCode,
  );
  if (invocation.controller.signal.aborted) {
    await stopProcessTree(processTreeOf(process.pid), 'SIGTERM');
    // An interrupted request or a script's own function may still be waiting.
    setTimeout(() => process.exit(exitCode), 100).unref();
  }
  return exitCode;
}
