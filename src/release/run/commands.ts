import type { Lock } from '../../engine/lock.ts';
import type { RunOptions } from '../../plugins/kit/plugin.ts';
import { type Command, describeCommand, type Finished } from '../../system/command.ts';
import type { StreamName } from '../../system/run-supervised.ts';
import type { Io } from '../project/io.ts';

const HANDED_OVER: Record<NonNullable<RunOptions['terminal']>, StreamName[]> = {
  all: ['stdin', 'stdout', 'stderr'],
  prompts: ['stdin', 'stdout'],
  input: ['stdin'],
};

/** It brings execa, which a release loads while it waits for the remote. */
export function loadSupervisor(): Promise<typeof import('../../system/run-supervised.ts')> {
  return import('../../system/run-supervised.ts');
}

/** Runs the commands of checks and steps: shown first, noted in the lock, and stopped with the release. */
export class Commands {
  readonly #running = new Set<Promise<unknown>>();

  constructor(
    private readonly io: Io,
    private readonly lock: Lock | undefined,
    private readonly env: Command['env'] = {},
  ) {}

  async run(command: Command, { terminal = 'input', quiet = false, shownAs }: RunOptions = {}): Promise<Finished> {
    const { emit, signal } = this.io;
    signal.throwIfAborted();
    if (shownAs !== false) emit({ type: 'command', text: shownAs ?? describeCommand(command) });
    const handOver = HANDED_OVER[terminal].filter(
      (stream) => this.io.terminal.includes(stream) && !(quiet && stream === 'stdout'),
    );
    const lent = handOver.some((stream) => stream !== 'stdin');
    if (lent) emit({ type: 'terminal', lent: true });
    try {
      return await this.#supervise(command, handOver, (stream, text) => {
        if (!(quiet && stream === 'stdout')) emit({ type: 'output', stream, text });
      });
    } finally {
      if (lent) emit({ type: 'terminal', lent: false });
    }
  }

  runQuietly(command: Command, onOutput?: (text: string) => void): Promise<Finished> {
    const { emit, verbose } = this.io;
    return this.#supervise(command, [], (_stream, text) =>
      verbose ? emit({ type: 'output', stream: 'stderr', text }) : onOutput?.(text),
    );
  }

  /** Resolves when no command is left. */
  async idle(): Promise<void> {
    await Promise.allSettled(this.#running);
  }

  #supervise(
    command: Command,
    handOver: readonly StreamName[],
    show: (stream: 'stdout' | 'stderr', text: string) => void,
  ): Promise<Finished> {
    const running = loadSupervisor().then(({ runSupervised }) =>
      runSupervised(
        { ...command, env: { ...this.env, ...command.env } },
        { signal: this.io.signal, handOver, show, track: (id, processes) => this.lock?.track(id, processes) },
      ),
    );
    this.#running.add(running);
    return running.finally(() => this.#running.delete(running));
  }
}
