import { join } from 'node:path';
import { isPublicMark } from '../../config/phases.ts';
import { type Journal, JournalFailure } from '../../engine/journal.ts';
import type { JournalRecord } from '../../engine/record.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { readFileIfPresent } from '../../system/atomic-file.ts';
import { toProblem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { storeFile, workFolder } from './folder.ts';
import type { JournalRef } from './remote-ref.ts';

/** Whether this clone has seen the journal with this id on the remote. */
export function wasMirrored(folder: string, id: string): boolean {
  return readFileIfPresent(markerPath(folder))?.toString() === id;
}

function markerPath(folder: string): string {
  return join(workFolder(folder), 'mirrored');
}

/** Keeps the journal on the remote too, from just before the first step that makes anything public. */
export class RemoteMirror {
  #refused = false;
  #overtaken: JournalFailure | undefined;

  constructor(
    private readonly loaded: LoadedProject,
    private readonly journal: Journal,
    private readonly ref: JournalRef,
    /** The remote holds this journal. */
    private held: boolean,
    private readonly warn: (text: string) => void,
  ) {}

  attach(): void {
    this.journal.mirror = (text, added) => this.#follow(text, added);
  }

  async #follow(text: string, added: readonly JournalRecord[]): Promise<void> {
    if (this.#overtaken) throw this.#overtaken;
    const goesPublic = added.some((one) => 'mark' in one && one.type !== 'skipped' && isPublicMark(one.mark));
    if (this.#refused || !(this.held || goesPublic)) return;
    try {
      await withRetries(() => (this.journal.progress.ended ? this.#end(text) : this.#push(text)));
    } catch (error) {
      if (error instanceof JournalFailure) throw error;
      const cause = `The journal could not be kept on ${this.ref.remote.name}: ${toProblem(error).message}`;
      // A missing "done" only makes another machine ask the world; a missing "started" would mislead it.
      if (!added.some(({ type }) => type === 'started' || type === 'fact')) return this.warn(cause);
      throw new JournalFailure(cause, { advice: 'Make sure that the remote can be reached.' });
    }
  }

  async #push(text: string): Promise<void> {
    const { progress } = this.journal;
    const parent = releaseCommit(progress) ?? (await this.loaded.project.repository?.git.commitOf('HEAD'));
    try {
      await this.ref.write(text, parent);
    } catch (error) {
      const there = await this.ref.read();
      const ours = there && text.startsWith(there.text);
      if (there ? !ours && !there.progress.ended : this.held) throw this.#overtake();
      // Our own push got through after all, or that of a killed run did; either way the lease is fresh now.
      if (ours && there.text !== text) await this.ref.write(text, parent);
      if (!ours) return this.#fallBack(error);
    }
    if (!wasMirrored(this.loaded.folder, progress.id)) storeFile(markerPath(this.loaded.folder), progress.id);
    this.held = true;
  }

  /** Where the remote forbids deleting, the journal's last line tells other clones that it is over. */
  async #end(text: string): Promise<void> {
    await this.ref.remove().catch(async () => {
      const there = await this.ref.read();
      if (there?.progress.id === this.journal.progress.id) await this.ref.write(text, undefined);
    });
  }

  #fallBack(error: unknown): void {
    if (toProblem(error).transient || this.held) throw error;
    this.#refused = true;
    const { name, remote } = this.ref;
    this.warn(`${remote.name} refused ${name}, so only this clone can resume the release. ${toProblem(error).message}`);
  }

  #overtake(): JournalFailure {
    this.#overtaken = new JournalFailure(`another runner has moved ${this.ref.name} on ${this.ref.remote.name}`, {
      advice:
        'Let that one finish. `foundry status` shows how far it is; `foundry resume` takes over if it has stopped.',
    });
    return this.#overtaken;
  }
}
