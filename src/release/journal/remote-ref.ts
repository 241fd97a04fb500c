import { parseJournal, type StoredJournal } from '../../engine/journal-text.ts';
import { isTransientError, networkOptions, type Refs, type Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { commandFailed } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { projectKey } from './folder.ts';

const FILE = 'journal.jsonl';
const IDENTITY = Object.fromEntries(
  ['AUTHOR', 'COMMITTER'].flatMap((role) => [
    [`GIT_${role}_NAME`, 'foundry'],
    [`GIT_${role}_EMAIL`, 'foundry@localhost'],
  ]),
);

/** The ref on the git remote that holds a project's journal. It moves only from where we last saw it. */
export class JournalRef {
  readonly name: string;
  #lease = '';

  constructor(
    private readonly repository: Repository,
    readonly remote: Remote,
  ) {
    this.name = `refs/foundry/${projectKey(repository)}`;
  }

  /** The journal that the remote holds, among `refs` or else now. Fetching it brings the release commit too. */
  async read(refs?: Refs): Promise<StoredJournal | undefined> {
    const { git } = this.repository;
    const commit = (refs ?? (await this.remote.refs([this.name]))).get(this.name);
    if (commit && !(await git.commitOf(commit))) {
      const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules'];
      await git.output(['fetch', ...flags, '--', await this.remote.address(), this.name], networkOptions());
    }
    const text = commit ? await git.output(['cat-file', 'blob', `${commit}:${FILE}`]) : '';
    const journal = parseJournal(text, `${this.name} on ${this.remote.name}`);
    this.#lease = commit ?? '';
    return journal;
  }

  async write(text: string, parent: string | undefined): Promise<void> {
    const { git } = this.repository;
    const make = async (args: string[], input: string): Promise<string> =>
      (await git.output(args, { input, env: IDENTITY })).trim();
    const blob = await make(['hash-object', '-w', '--stdin'], text);
    const tree = await make(['mktree'], `100644 blob ${blob}\t${FILE}\n`);
    const parents = parent ? ['-p', parent] : [];
    await this.#move(await make(['commit-tree', '--no-gpg-sign', ...parents, tree], 'foundry journal [skip ci]\n'));
  }

  remove(): Promise<void> {
    return this.#move('');
  }

  async #move(commit: string): Promise<void> {
    const flags = ['--quiet', '--no-verify', '--no-follow-tags', '--recurse-submodules=no'];
    const lease = `--force-with-lease=${this.name}:${this.#lease}`;
    const pushed = await this.repository.git.run(
      ['push', ...flags, lease, '--', this.remote.name, `${commit}:${this.name}`],
      networkOptions(),
    );
    if (pushed.exitCode !== 0) {
      const { message } = commandFailed({ file: 'git', args: ['push', this.remote.name, this.name] }, pushed);
      throw new Problem(message, { transient: isTransientError(pushed.stderr) });
    }
    this.#lease = commit;
  }
}
