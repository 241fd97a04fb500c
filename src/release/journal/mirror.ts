import { isPublicMark } from '../../config/phases.ts';
import { type Journal, JournalFailure } from '../../engine/journal.ts';
import type { JournalRecord } from '../../engine/record.ts';
import type { ExtraRef, RefUpdate } from '../../git/extra-ref.ts';
import { releaseCommit } from '../../plugins/kit/facts.ts';
import { toProblem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { clearMarkers, hasMarker, setMarker } from './remote-marker.ts';
import type { JournalRef } from './remote-ref.ts';
import { kindOfStep, type StepKind, urgencyOf } from './write-policy.ts';

/** Keeps the journal on the remote too, from the first step that makes anything public. */
export class RemoteMirror implements ExtraRef {
  #text = '';
  #lastStarted: string | undefined;
  /** The remote lacks records that must be there before an upload starts. */
  #isBehind = true;
  #isRefused = false;
  #takenOver: JournalFailure | undefined;

  constructor(
    private readonly loaded: LoadedProject,
    private readonly journal: Journal,
    private readonly ref: JournalRef,
    private isOnRemote: boolean,
    private readonly warn: (text: string) => void,
  ) {}

  attach(): void {
    this.journal.mirror = (text, added) => this.#follow(text, added);
    this.ref.remote.extraRef = this;
  }

  async prepare(): Promise<RefUpdate | undefined> {
    if (this.#isRefused) return undefined;
    const { id, steps } = this.journal.progress;
    if (this.isOnRemote && steps.at(-1)?.mark === this.#lastStarted) {
      // This push completes the release, so it takes the journal away too.
      clearMarkers(this.loaded.folder);
      return this.ref.deletion();
    }
    setMarker(this.loaded.folder, 'offered', id);
    return this.ref.updateTo(this.#text, await this.#parent());
  }

  accepted(update: RefUpdate): void {
    this.ref.moved(update);
    if (update.commit) this.#written();
    else this.isOnRemote = false;
  }

  pushAlone(): Promise<void> {
    return this.#sync({ isRequired: true });
  }

  async #follow(text: string, added: readonly JournalRecord[]): Promise<void> {
    if (this.#takenOver) throw this.#takenOver;
    this.#text = text;
    if (this.#isRefused) return;
    const { ended, id } = this.journal.progress;
    if (ended) {
      if (this.isOnRemote || hasMarker(this.loaded.folder, 'offered', id)) await this.#sync({ isRequired: false });
      return;
    }
    const started = added.flatMap((record) => (record.type === 'started' ? [record.mark] : []));
    this.#lastStarted = started.at(-1) ?? this.#lastStarted;
    const urgencies = added.map((one) => urgencyOf(one, this.#kindOf('mark' in one ? one.mark : this.#lastStarted)));
    this.#isBehind ||= urgencies.some((urgency) => urgency !== 'any-time');
    const goesPublic = added.some((one) => 'mark' in one && one.type !== 'skipped' && isPublicMark(one.mark));
    const isDue = urgencies.includes('now') && (this.isOnRemote || goesPublic);
    if (!isDue && !(this.#isBehind && started.some((mark) => this.#kindOf(mark) === 'upload'))) return;
    // Without a "done", another machine only asks the service. Without a "started" or a fact, it would be misled.
    await this.#sync({ isRequired: added.some(({ type }) => type === 'started' || type === 'fact') });
  }

  #kindOf(mark: string | undefined): StepKind {
    return mark === undefined ? 'private' : kindOfStep(mark, this.journal.progress.steps, this.loaded.config.entries);
  }

  async #sync({ isRequired }: { isRequired: boolean }): Promise<void> {
    const { progress } = this.journal;
    try {
      await withRetries(() => (progress.ended ? this.ref.end({ progress, text: this.#text }) : this.#write()));
    } catch (error) {
      if (error instanceof JournalFailure) throw error;
      const cause = `The journal could not be kept on ${this.ref.remote.name}: ${toProblem(error).message}`;
      if (!isRequired) return this.warn(cause);
      throw new JournalFailure(cause, { advice: 'Make sure that the remote can be reached.' });
    }
  }

  async #write(): Promise<void> {
    const [text, parent] = [this.#text, await this.#parent()];
    try {
      await this.ref.write(text, parent);
    } catch (error) {
      const there = await this.ref.readAgain();
      const isOurs = there && text.startsWith(there.text);
      const isFree = !there || (there.progress.ended && there.progress.id !== this.journal.progress.id);
      if (!isOurs && (this.isOnRemote || !isFree)) throw this.#stopForOtherRunner();
      if (!isOurs) return this.#keepLocal(error);
      // An earlier push of ours got through after all, and now we know where the ref is.
      if (there.text !== text) await this.ref.write(text, parent);
    }
    this.#written();
  }

  async #parent(): Promise<string | undefined> {
    return releaseCommit(this.journal.progress) ?? this.loaded.project.repository?.git.commitOf('HEAD');
  }

  #written(): void {
    setMarker(this.loaded.folder, 'mirrored', this.journal.progress.id);
    this.isOnRemote = true;
    this.#isBehind = false;
  }

  #keepLocal(error: unknown): void {
    if (toProblem(error).transient) throw error;
    this.#isRefused = true;
    clearMarkers(this.loaded.folder);
    const { name, remote } = this.ref;
    this.warn(`${remote.name} refused ${name}, so only this clone can resume the release. ${toProblem(error).message}`);
  }

  #stopForOtherRunner(): JournalFailure {
    this.#takenOver = new JournalFailure(`another runner has moved ${this.ref.name} on ${this.ref.remote.name}`, {
      advice:
        'Let that one finish. `foundry status` shows how far it is; `foundry resume` takes over if it has stopped.',
    });
    return this.#takenOver;
  }
}
