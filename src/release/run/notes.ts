import type { StepContext } from '../../engine/step.ts';
import { packageTargets } from '../../notes/subjects.ts';
import type { NotesScope, NotesWriter, Release, Target, WorkContext, Writing } from '../../plugins/kit/plugin.ts';
import { once } from '../../system/once.ts';
import { mask } from '../../system/secrets.ts';
import type { Plan } from '../plan/plan.ts';
import type { LoadedConfig } from '../project/loaded-config.ts';
import type { LoadedProject } from '../project/loaded-project.ts';

/** The notes as the config has them written: by an entry, else from change files, else from the commits. */
export function configuredNotes({ entries }: LoadedConfig, scope: NotesScope): NotesWriter {
  const declaring = entries.find(({ plugin }) => plugin.declaredNotes);
  const declared = scope.isPast ? undefined : declaring?.plugin.declaredNotes?.(declaring.options, scope);
  const writing = entries.find(({ plugin }) => plugin.notesWriter);
  const own = writing?.plugin.notesWriter?.(writing.options, scope, declared);
  if (own) return own;
  const fromCommits = once(async () => (await import('../../notes/notes.ts')).commitNotes(scope));
  return async (target, how) => {
    const text = how.commitsOnly ? undefined : await declared?.(target, how);
    return text === undefined ? (await fromCommits())(target) : [text];
  };
}

/** The journal's keys for a release's notes. Setting them to null has the notes written again. */
export function notesFacts({ targets }: Release): string[] {
  return targets.flatMap((target) => [target, ...packageTargets(target)]).map(factOf);
}

/** A release's notes, each worked out once. */
export class Notes {
  readonly #drafts = new Map<string, Promise<string>>();
  readonly #withSecrets = new Map<string, string>();
  readonly #write: (target: Target, writing: Writing) => Promise<string>;

  constructor({ project, config }: LoadedProject, { release: { head, targets, message, date } }: Plan) {
    const writer = once(() => configuredNotes(config, { project, head, targets, message, date }));
    this.#write = async (target, writing) => [...(await writer()(target, writing))].join('');
  }

  /** For checks and dry runs: nothing is kept, and no program of the user's runs. */
  draft(target: Target): Promise<string> {
    const draft = this.#drafts.get(factOf(target)) ?? this.#write(target, {});
    this.#drafts.set(factOf(target), draft);
    return draft;
  }

  /** Journalled, so that every resume has the same notes. */
  async final(target: Target, context: StepContext, run: WorkContext['run']): Promise<string> {
    const fact = factOf(target);
    const kept = context.recall<string>(fact) ?? this.#withSecrets.get(fact);
    if (kept !== undefined) return kept;
    const text = await this.#write(target, { run, recall: context.recall, remember: context.remember });
    // The journal may hold no secret, and masked notes would be wrong. So each run reads such notes from their source.
    if (mask(text) === text) await context.remember(fact, text);
    else this.#withSecrets.set(fact, text);
    return text;
  }
}

function factOf({ name }: Target): string {
  return name ? `notes:${name}` : 'notes';
}
