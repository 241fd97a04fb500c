import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Refs, Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';
import { projectKey } from './folder.ts';
import { originOf, type ReleaseOrigin } from './ownership.ts';
import { JournalRef } from './remote-ref.ts';

export interface RemoteJournal {
  ref: JournalRef;
  journal: StoredJournal;
  origin: ReleaseOrigin;
}

type Place = Pick<ReleaseOrigin, 'branch' | 'head'>;

/** A project's journals on the remote. */
export class RemoteJournals {
  readonly #refs = new Map<string, JournalRef>();
  /** The one ref that foundry used for a whole project, before each branch had its own. */
  readonly #projectRef: string;
  readonly #prefixes: { branch: string; commit: string };

  constructor(
    private readonly repository: Repository,
    private readonly remote: Remote,
    private listed: Refs,
  ) {
    const key = projectKey(repository);
    this.#projectRef = `refs/foundry/${key}`;
    this.#prefixes = { branch: `refs/foundry/branches/${key}/`, commit: `refs/foundry/commits/${key}/` };
  }

  /** The ref for a release on this branch or, with no branch, from this commit. */
  refFor({ branch, head }: Place): JournalRef {
    return this.#named(branch ? this.#prefixes.branch + branch : this.#prefixes.commit + (head ?? 'none'));
  }

  /** The unfinished ones. One that cannot be read is an error only where it may be that of `place`. */
  async readUnfinished(place: Place): Promise<RemoteJournal[]> {
    await this.#fetchMissing().catch(async () => {
      // A runner may have ended its release since the refs were listed.
      this.listed = await this.remote.refs(['refs/foundry/*']);
      await this.#fetchMissing();
    });
    const mayBeOwn = [this.#projectRef, this.refFor(place).name];
    const found = await Promise.all(
      this.#names().map(async (name) => {
        const ref = this.#named(name);
        try {
          const journal = await ref.read();
          return journal && !journal.progress.ended ? [{ ref, journal, origin: originOf(journal) }] : [];
        } catch (error) {
          if (mayBeOwn.includes(name)) throw error;
          return [];
        }
      }),
    );
    return found.flat();
  }

  async #fetchMissing(): Promise<void> {
    const names = this.#names();
    const present = await this.repository.git.commitsOf(names.map((name) => this.listed.get(name) ?? ''));
    const missing = names.filter((_name, index) => !present[index]);
    if (missing.length > 0) await this.remote.fetch(missing);
  }

  #names(): string[] {
    const prefixes = Object.values(this.#prefixes);
    return [...this.listed.keys()].filter(
      (name) => name === this.#projectRef || prefixes.some((prefix) => name.startsWith(prefix)),
    );
  }

  #named(name: string): JournalRef {
    const ref = this.#refs.get(name) ?? new JournalRef(this.repository, this.remote, name, this.listed.get(name) ?? '');
    this.#refs.set(name, ref);
    return ref;
  }
}
