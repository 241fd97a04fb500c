import { isDeepStrictEqual } from 'node:util';
import type { StepContext } from '../engine/step.ts';
import { type Json, mapTexts } from '../system/json.ts';
import { seal, unseal } from '../system/secrets.ts';
import type { Values } from './script.ts';
import { toStorable } from './storable.ts';

type Stored = Record<string, Json | undefined>;

/** What one step did to the context, and what it handed on. `passes`: it handed on what it was given. */
type Effect = { set: Stored; removed: string[]; output?: Json; passes?: boolean };

export interface ScriptState {
  context: Values;
  previous: unknown;
}

/**
 * A script's values in the journal. Each step keeps only its own changes, so a step that runs again sees the values of
 * the steps before it, and its new values reach the steps after it.
 */
export class ScriptValues {
  /** This run's effects with their secrets, which the journal never gets. */
  readonly #fresh = new Map<string, Effect>();

  constructor(private readonly name: string) {}

  has(step: string, journal: Pick<StepContext, 'recall'>): boolean {
    return journal.recall(this.#key(step)) !== undefined;
  }

  /** Where the script stands once `step` is added to `state`. */
  after(step: string, state: ScriptState, journal: Pick<StepContext, 'recall'>): ScriptState {
    const stored = journal.recall<Effect>(this.#key(step));
    const effect = structuredClone(this.#fresh.get(step)) ?? (stored && mapTexts(stored, unseal));
    if (!effect) return state;
    const kept = Object.entries(state.context).filter(([key]) => !effect.removed.includes(key));
    return {
      context: { ...Object.fromEntries(kept), ...effect.set },
      previous: effect.passes ? state.previous : effect.output,
    };
  }

  async keep(
    step: string,
    before: ScriptState,
    after: ScriptState,
    journal: Pick<StepContext, 'remember'>,
  ): Promise<void> {
    const context = toStorable(after.context, '') as Stored;
    const passes = after.previous !== undefined && isDeepStrictEqual(after.previous, before.previous);
    const effect: Effect = {
      set: Object.fromEntries(
        Object.entries(context).filter(([key, value]) => !isDeepStrictEqual(value, before.context[key])),
      ),
      removed: Object.keys(before.context).filter((key) => !(key in context)),
      ...(passes ? { passes } : after.previous !== undefined && { output: toStorable(after.previous, 'output') }),
    };
    this.#fresh.set(step, effect);
    await journal.remember(this.#key(step), mapTexts(effect, seal));
  }

  #key(step: string): string {
    return `script:${this.name}:${step}`;
  }
}
