import type { StepContext } from '../../engine/step.ts';
import type { Target, WorkContext } from '../../plugins/kit/plugin.ts';
import { once } from '../../system/once.ts';
import { mask } from '../../system/secrets.ts';
import type { Plan } from '../plan/plan.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/** A release's notes, each worked out once. */
export class Notes {
  readonly #drafts = new Map<string, Promise<string>>();
  readonly #defaultWriter: () => Promise<(target: Target) => Promise<string>>;

  constructor(
    { project }: LoadedProject,
    private readonly plan: Plan,
  ) {
    const { head, targets } = plan.release;
    this.#defaultWriter = once(async () => {
      const { notesWriter } = await import('../../notes/notes.ts');
      return notesWriter({ repository: project.repository, remoteUrl: project.remote?.url, head, targets });
    });
  }

  /** For checks and dry runs: nothing is kept, and no program of the user's runs. */
  draft(target: Target): Promise<string> {
    const { notes } = this.plan;
    const draft =
      this.#drafts.get(factOf(target)) ??
      (notes ? notes(target, {}) : this.#defaultWriter().then((write) => write(target)));
    this.#drafts.set(factOf(target), draft);
    return draft;
  }

  /** Journalled, so that every resume has the same notes. */
  async final(target: Target, context: StepContext, run: WorkContext['run']): Promise<string> {
    const kept = context.recall<string>(factOf(target));
    if (kept !== undefined) return kept;
    const text = mask(await (this.plan.notes?.(target, { run }) ?? this.draft(target)));
    await context.remember(factOf(target), text);
    return text;
  }
}

function factOf({ name }: Target): string {
  return name ? `notes:${name}` : 'notes';
}
