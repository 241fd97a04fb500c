import { simpleGit } from 'simple-git';
import { type Command, commandFailed, type Finished, missingProgram } from '../system/command.ts';
import { capture, stream } from '../system/process.ts';

type GitOptions = Pick<Command, 'env' | 'input' | 'timeoutMs'>;

// A query must not take the index lock: killed, it would leave the lock behind.
const NO_LOCKS = '--no-optional-locks';

// Commands and flags with which git usually prints nothing.
const OFTEN_SILENT =
  /^(diff(-\w+)?|ls-files|grep|check-(ignore|ref-format)|clone|fetch|--quiet|--is-ancestor|--get(-\w+)?)$/;

/** Runs git's queries. Commands that change something go through a step's context, which shows and tracks them. */
export class Git {
  constructor(readonly directory: string) {}

  /** Any exit code is part of the answer. */
  run(args: readonly string[], options: GitOptions = {}): Promise<Finished> {
    const command = this.command([NO_LOCKS, ...args], options);
    return suitsSimpleGit(command) ? runWithSimpleGit(command) : capture(command);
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

  stream(args: readonly string[], options: GitOptions = {}): AsyncGenerator<Buffer> {
    return stream(this.command([NO_LOCKS, ...args], options));
  }

  /** The commit that a revision names, where this clone has it. */
  async commitOf(revision: string): Promise<string | undefined> {
    return (await this.commitsOf([revision]))[0];
  }

  /** `commitOf` for many revisions, in one process. */
  async commitsOf(revisions: readonly string[]): Promise<(string | undefined)[]> {
    if (revisions.length === 0) return [];
    const input = revisions.map((revision) => `${revision.replaceAll('\n', ' ')}^{commit}\n`).join('');
    const lines = (await this.output(['cat-file', '--batch-check=%(objectname)'], { input })).split('\n');
    return revisions.map((_revision, index) => lines[index]?.match(/^[0-9a-f]+$/)?.[0]);
  }

  /** A commit that this clone lacks is nobody's ancestor. */
  async isAncestor(ancestor: string, commit: string): Promise<boolean> {
    if (ancestor === commit) return true;
    return this.succeeds(['merge-base', '--is-ancestor', ancestor, commit]).catch(async (error: unknown) => {
      if (await this.commitOf(ancestor)) throw error;
      return false;
    });
  }

  command(args: readonly string[], options: GitOptions = {}): Command {
    return { file: 'git', args, cwd: this.directory, ...options };
  }
}

/**
 * simple-git runs the local queries, with two exceptions. It waits 50 ms after a command that prints nothing (57 ms
 * against 5 ms, with simple-git 4.3). And its time limit ends git alone, while an ssh that git started keeps the pipes
 * open, so commands that use the network, which have a limit and variables of their own, are started directly too.
 */
function suitsSimpleGit({ args, env, input, timeoutMs }: Command): boolean {
  // It leaves stdin open where the input is empty.
  return !env && timeoutMs === undefined && input?.length !== 0 && !args.some((arg) => OFTEN_SILENT.test(arg));
}

async function runWithSimpleGit({ args, cwd, input }: Command): Promise<Finished> {
  let finished: Finished | undefined;
  await simpleGit({
    baseDir: cwd,
    // It would drop the user's git variables otherwise.
    allowEnvironment: Object.keys(process.env),
    allowConfig: ['*'],
    completion: { onClose: true, onExit: false },
    input: () => (typeof input === 'object' ? Buffer.from(input) : input),
    // It judges by stderr, and we by the exit code, which is null after a signal.
    errors: (_error, { exitCode, stdOut, stdErr }) => {
      const [stdout = '', stderr = ''] = [stdOut, stdErr].map((chunks) => Buffer.concat(chunks).toString());
      finished = { exitCode: exitCode ?? 128, stdout, stderr };
      return undefined;
    },
  }).raw([...args]);
  if (finished === undefined || finished.exitCode < 0) throw missingProgram('git');
  return finished;
}
