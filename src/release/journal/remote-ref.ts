import { parseJournal, type StoredJournal } from '../../engine/journal-text.ts';
import { type RefUpdate, updateArguments } from '../../git/extra-ref.ts';
import { isTransientError, networkOptions, type Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { commandFailed } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';

const FILE = 'journal.jsonl';

/** A ref on the git remote that holds a journal. It moves only from where we last saw it. */
export class JournalRef {
  constructor(
    private readonly repository: Repository,
    readonly remote: Remote,
    readonly name: string,
    /** Its commit when we last saw it; empty where it did not exist. */
    private seen: string,
  ) {}

  /** The journal as last seen. Its commit must have been fetched. */
  async read(): Promise<StoredJournal | undefined> {
    const text = this.seen ? await this.repository.git.output(['cat-file', 'blob', `${this.seen}:${FILE}`]) : '';
    return parseJournal(text, `${this.name} on ${this.remote.name}`);
  }

  /** The journal that the remote holds now. */
  async readAgain(): Promise<StoredJournal | undefined> {
    const commit = (await this.remote.refs([this.name])).get(this.name);
    if (commit && !(await this.repository.git.commitOf(commit))) await this.remote.fetch([this.name]);
    this.seen = commit ?? '';
    return this.read();
  }

  /**
   * Makes the commit that holds `text`. Its first parent brings the release commit to other machines. Its second is the
   * ref's commit so far, so that every update is a fast-forward, which hosts that forbid force-pushes accept.
   */
  async updateTo(text: string, releaseCommit: string | undefined): Promise<RefUpdate> {
    const store = async (args: string[], input: string): Promise<string> =>
      (await this.repository.git.output(args, { input })).trim();
    const blob = await store(['hash-object', '-w', '--stdin'], text);
    const tree = await store(['mktree'], `100644 blob ${blob}\t${FILE}\n`);
    const identity = `foundry <foundry@localhost> ${Math.floor(Date.now() / 1000)} +0000`;
    const parents = [releaseCommit, this.seen].filter(Boolean).map((parent) => `parent ${parent}\n`);
    const commit = await store(
      ['hash-object', '-t', 'commit', '-w', '--stdin'],
      `tree ${tree}\n${parents.join('')}author ${identity}\ncommitter ${identity}\n\nfoundry journal [skip ci]\n`,
    );
    return { ref: this.name, commit, expected: this.seen };
  }

  deletion(): RefUpdate {
    return { ref: this.name, commit: '', expected: this.seen };
  }

  /** Notes an update that the remote has taken. */
  moved({ commit }: RefUpdate): void {
    this.seen = commit;
  }

  async write(text: string, releaseCommit: string | undefined): Promise<void> {
    await this.#push(await this.updateTo(text, releaseCommit));
  }

  /** Deletes the ref of a journal that has ended. Where the host forbids that, its last line tells other clones. */
  async end({ text, progress }: StoredJournal): Promise<void> {
    const remove = (): Promise<void> => this.#push(this.deletion());
    await remove().catch(async () => {
      const seenBefore = this.seen;
      if ((await this.readAgain())?.progress.id !== progress.id) return;
      const writeEnd = (): Promise<void> => this.write(text, undefined);
      await (this.seen === seenBefore ? writeEnd() : remove().catch(writeEnd));
    });
  }

  async #push(update: RefUpdate): Promise<void> {
    const flags = ['--quiet', '--no-verify', '--no-follow-tags', '--recurse-submodules=no'];
    const { lease, refspec } = updateArguments(update);
    const pushed = await this.repository.git.run(
      ['push', ...flags, lease, '--', this.remote.name, refspec],
      networkOptions(),
    );
    if (pushed.exitCode !== 0) {
      const { message } = commandFailed({ file: 'git', args: ['push', this.remote.name, this.name] }, pushed);
      throw new Problem(message, { transient: isTransientError(pushed.stderr) });
    }
    this.moved(update);
  }
}
