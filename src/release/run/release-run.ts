import { stepContext } from '../../engine/context.ts';
import type { Journal } from '../../engine/journal.ts';
import type { StoredJournal } from '../../engine/journal-text.ts';
import type { Progress } from '../../engine/progress.ts';
import type { StepContext } from '../../engine/step.ts';
import type { WorkContext } from '../../plugins/kit/plugin.ts';
import { workFolder } from '../journal/folder.ts';
import { INSIDE_VARIABLE, openReleaseJournal, placeOf } from '../journal/open.ts';
import type { Plan } from '../plan/plan.ts';
import type { StepSelection } from '../plan/step-selection.ts';
import { Commands } from './commands.ts';
import { Notes } from './notes.ts';
import { ArtifactStore } from './pack/artifact-store.ts';
import { packAndInspect } from './pack/pack.ts';
import type { Session } from './session.ts';
import { releaseVariables } from './variables.ts';
import { stepIoOf, workContext } from './work-context.ts';

/** One run of a release: its plan, the steps selected from it, and its journal. */
export class ReleaseRun {
  readonly commands: Commands;
  readonly notes: Notes;
  readonly progress: Progress;
  /** Until this is called, the journal is only in memory, and nothing has changed. */
  readonly openJournal: () => Journal;
  readonly #stores = new Map<string, ArtifactStore>();
  #journal: Journal | undefined;
  #variables: Promise<Record<string, string>> | undefined;

  constructor(
    readonly session: Session,
    readonly plan: Plan,
    readonly selection: StepSelection,
    readonly stored: StoredJournal,
  ) {
    this.commands = new Commands(session.io, session.lock, { [INSIDE_VARIABLE]: placeOf(session) });
    this.notes = new Notes(session, plan);
    this.progress = stored.progress;
    this.openJournal = () => {
      this.#journal ??= openReleaseJournal(session, session.journals, stored, session.io);
      return this.#journal;
    };
  }

  /** A step's context outside the engine's own run. It can remember nothing until the journal is open. */
  contextOf(mark: string): WorkContext {
    const unopened = { progress: this.progress, write: () => Promise.resolve() };
    return this.extend(stepContext(mark, this.#journal ?? unopened, this.progress.answers, stepIoOf(this.session.io)));
  }

  extend(context: StepContext): WorkContext {
    const { session, plan, commands } = this;
    const notes: WorkContext['notes'] = (target) =>
      this.notes.final(target, context, (command, options) => commands.run(command, options));
    const entry = plan.steps.find(({ mark }) => mark === context.mark)?.entry;
    const pack = plan.steps.find((step) => step.packing && step.entry === entry);
    const work = workContext(context, commands, session.io, {
      notes,
      variables: () => {
        this.#variables ??= releaseVariables(plan.release, workFolder(session.folder), notes, context.warn);
        return this.#variables;
      },
      checksums: () => (pack ? this.storeOf(pack.entry.name).checksums(context) : []),
      artifacts: async () => {
        if (!pack?.packing) return [];
        const store = this.storeOf(pack.entry.name);
        const kept = pack.mark === context.mark ? undefined : await store.verified(context);
        return kept ?? packAndInspect(session, pack.packing, store, work, Date.parse(this.progress.beganAt));
      },
    });
    return work;
  }

  storeOf(entryName: string): ArtifactStore {
    const store = this.#stores.get(entryName) ?? new ArtifactStore(this.session.folder, entryName);
    this.#stores.set(entryName, store);
    return store;
  }
}
