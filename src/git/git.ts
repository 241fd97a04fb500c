import { simpleGit } from 'simple-git';
import { type Command, commandFailed, type Finished, missingProgram } from '../system/command.ts';
import { capture } from '../system/process.ts';

type GitOptions = Pick<Command, 'env' | 'input' | 'timeoutMs'>;

// A query must not take the index lock: killed, it would leave the lock behind.
const NO_LOCKS = '--no-optional-locks';

/** Questions to git. Commands that change something go through a step's context, which shows and tracks them. */
export class Git {
  constructor(readonly directory: string) {}

  /** For local queries that always print: simple-git sleeps 50 ms after a silent one. */
  async query(args: readonly string[]): Promise<Finished> {
    let finished: Finished | undefined;
    const client = simpleGit({
      baseDir: this.directory,
      // It would drop the user's git variables otherwise.
      allowEnvironment: Object.keys(process.env),
      completion: { onClose: true, onExit: false },
      errors: (_error, { exitCode, stdOut, stdErr }) => {
        finished = {
          exitCode,
          stdout: Buffer.concat(stdOut).toString(),
          stderr: Buffer.concat(stdErr).toString(),
        };
        return undefined;
      },
    });
    await client.raw([NO_LOCKS, ...args]);
    if (finished === undefined || finished.exitCode < 0) throw missingProgram('git');
    return finished;
  }

  /** For any other query; the exit code is part of the answer. */
  async run(args: readonly string[], options: GitOptions = {}): Promise<Finished> {
    return capture(this.command([NO_LOCKS, ...args], options));
  }

  /** The query's output. A non-zero exit throws. */
  async output(args: readonly string[], options: GitOptions = {}): Promise<string> {
    const finished = await this.run(args, options);
    if (finished.exitCode !== 0) throw commandFailed({ file: 'git', args }, finished);
    return finished.stdout;
  }

  /** For queries that answer yes with exit 0 and no with exit 1. */
  async succeeds(args: readonly string[]): Promise<boolean> {
    const finished = await this.run(args);
    if (finished.exitCode > 1) throw commandFailed({ file: 'git', args }, finished);
    return finished.exitCode === 0;
  }

  async *stream(args: readonly string[], options: GitOptions = {}): AsyncGenerator<Buffer> {
    const { stream } = await import('../system/stream-output.ts');
    yield* stream(this.command([NO_LOCKS, ...args], options));
  }

  /** The commit that a revision names, where this clone has it. */
  async commitOf(revision: string): Promise<string | undefined> {
    const args = ['rev-parse', '--quiet', '--verify', '--end-of-options', `${revision}^{commit}`];
    const finished = await this.run(args);
    if (finished.exitCode > 1) throw commandFailed({ file: 'git', args }, finished);
    return finished.stdout.trim() || undefined;
  }

  async isAncestor(ancestor: string, commit: string): Promise<boolean> {
    if (ancestor === commit) return true;
    return (
      (await this.commitOf(ancestor)) !== undefined && this.succeeds(['merge-base', '--is-ancestor', ancestor, commit])
    );
  }

  command(args: readonly string[], options: GitOptions = {}): Command {
    return { file: 'git', args, cwd: this.directory, ...options };
  }
}
