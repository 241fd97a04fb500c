import type { Audience } from '../../engine/events.ts';
import type { Lock } from '../../engine/lock.ts';
import type { StepContext } from '../../engine/step.ts';
import type { WorkContext } from '../../plugins/plugin.ts';
import type { Plan } from '../plan.ts';
import type { Site } from '../site.ts';
import { workFolder } from '../state/folder.ts';
import { INSIDE_VARIABLE, placeOf } from '../state/open.ts';
import type { Surroundings } from '../surroundings.ts';
import { Commands } from './commands.ts';
import { Notes } from './notes.ts';
import { answerVariables, releaseVariables } from './variables.ts';

/** A plan, and all that its checks and steps need in one run. */
export class Workshop {
  readonly commands: Commands;
  readonly notes: Notes;
  #variables: Promise<Record<string, string>> | undefined;

  constructor(
    readonly site: Site,
    readonly plan: Plan,
    readonly surroundings: Surroundings,
    lock: Lock | undefined,
  ) {
    this.commands = new Commands(surroundings, lock, { [INSIDE_VARIABLE]: placeOf(site) });
    this.notes = new Notes(site, plan);
  }

  extend(context: StepContext): WorkContext {
    const notes: WorkContext['notes'] = (target) =>
      this.notes.final(target, context, (command, options) => this.commands.run(command, options));
    return workContext(context, this.commands, this.surroundings, {
      notes,
      variables: () => {
        this.#variables ??= releaseVariables(this.plan.release, workFolder(this.site.folder), notes, context.warn);
        return this.#variables;
      },
    });
  }
}

export function workContext(
  context: StepContext,
  commands: Commands,
  { emit, terminal }: Surroundings,
  release: Pick<WorkContext, 'notes' | 'variables'>,
): WorkContext {
  return {
    ...context,
    hasTerminal: terminal.includes('stdin') && terminal.includes('stdout'),
    run: (command, options) => commands.run(command, options),
    announce: (text) => emit({ type: 'command', text }),
    notes: release.notes,
    variables: async () => ({ ...(await release.variables()), ...answerVariables(context.answers) }),
  };
}

export function audienceOf({ signal, emit, ask }: Surroundings): Audience {
  return { signal, emit, ask: async (question) => ask?.(question) };
}
