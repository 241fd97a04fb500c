import type { StepIo } from '../../engine/events.ts';
import type { Lock } from '../../engine/lock.ts';
import type { StepContext } from '../../engine/step.ts';
import type { WorkContext } from '../../plugins/kit/plugin.ts';
import { workFolder } from '../journal/folder.ts';
import { INSIDE_VARIABLE, placeOf } from '../journal/open.ts';
import type { Plan } from '../plan/plan.ts';
import type { Io } from '../project/io.ts';
import type { LoadedProject } from '../project/loaded-project.ts';
import { Commands } from './commands.ts';
import { Notes } from './notes.ts';
import { ArtifactStore } from './pack/artifact-store.ts';
import { packAndInspect } from './pack/pack.ts';
import { answerVariables, releaseVariables } from './variables.ts';

/** A plan, and all that its checks and steps need in one run. */
export class ReleaseRun {
  readonly commands: Commands;
  readonly notes: Notes;
  #variables: Promise<Record<string, string>> | undefined;

  constructor(
    readonly loaded: LoadedProject,
    readonly plan: Plan,
    readonly io: Io,
    lock: Lock | undefined,
  ) {
    this.commands = new Commands(io, lock, { [INSIDE_VARIABLE]: placeOf(loaded) });
    this.notes = new Notes(loaded, plan);
  }

  readonly #stores = new Map<string, ArtifactStore>();

  extend(context: StepContext): WorkContext {
    const work = this.#extend(context);
    const entry = this.plan.steps.find(({ mark }) => mark === context.mark)?.entry;
    const pack = this.plan.steps.find((step) => step.entry === entry && step.packing);
    if (!pack?.packing) return work;
    const { packing, mark } = pack;
    const store = this.#stores.get(mark) ?? new ArtifactStore(this.loaded.folder, pack.entry.name);
    this.#stores.set(mark, store);
    const full: WorkContext = {
      ...work,
      checksums: () => store.checksums(context),
      artifacts: async () =>
        (mark === context.mark ? undefined : await store.verified(context)) ??
        packAndInspect(this.loaded, packing, store, full, performance.timeOrigin),
    };
    return full;
  }

  #extend(context: StepContext): WorkContext {
    const notes: WorkContext['notes'] = (target) =>
      this.notes.final(target, context, (command, options) => this.commands.run(command, options));
    return workContext(context, this.commands, this.io, {
      notes,
      variables: () => {
        this.#variables ??= releaseVariables(this.plan.release, workFolder(this.loaded.folder), notes, context.warn);
        return this.#variables;
      },
    });
  }
}

export function workContext(
  context: StepContext,
  commands: Commands,
  { emit, terminal }: Io,
  release: Pick<WorkContext, 'notes' | 'variables'>,
): WorkContext {
  return {
    ...context,
    hasTerminal: terminal.includes('stdin') && terminal.includes('stdout'),
    run: (command, options) => commands.run(command, options),
    announce: (text) => emit({ type: 'command', text }),
    notes: release.notes,
    artifacts: async () => [],
    checksums: () => [],
    variables: async () => ({ ...(await release.variables()), ...answerVariables(context.answers) }),
  };
}

export function stepIoOf({ signal, emit, ask }: Io): StepIo {
  return { signal, emit, ask: async (question) => ask?.(question) };
}
