import { Pause } from '../../engine/step.ts';
import { isRecord, type Json, mapTexts } from '../../system/json.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { seal, unseal } from '../../system/secrets.ts';
import type { PluginDefinition } from '../kit/define-plugin.ts';
import type { Contribution, PluginHooks, WorkContext } from '../kit/plugin.ts';
import { checkResult } from './results.ts';

// Every other function of a plugin may give a promise.
const SYNCHRONOUS = ['gitSettings', 'notesWriter', 'declaredNotes'];

/** The same plugin, with its errors named and made ours, its results checked, and no secret in what it remembers. */
export function guardPlugin(definition: PluginDefinition<unknown>, label: string): PluginHooks {
  const guard = <Holder extends object>(holder: Holder): Holder => {
    const members = Object.entries(holder).map(([key, value]) => [
      key,
      typeof value === 'function' ? guardCall(key, value.bind(holder), label) : value,
    ]);
    return Object.fromEntries(members);
  };
  const { name: _name, options: _options, ...hooks } = definition;
  const { plan, ...guarded } = guard(hooks);
  return {
    ...guarded,
    async plan(options, context) {
      const { checks, steps, packing }: Contribution = await plan(options, context);
      // Steps that run as one are known by their batch being the same object.
      const batches = new Map(
        steps.flatMap((step) => ('batch' in step && step.batch ? [[step.batch, guard(step.batch)]] : [])),
      );
      return {
        checks: checks?.map(guard),
        steps: steps.map((step) => ({
          ...guard(step),
          ...('batch' in step && step.batch && { batch: batches.get(step.batch) }),
        })),
        packing: packing && guard(packing),
      };
    },
  };
}

function guardCall(
  name: string,
  call: (...args: unknown[]) => unknown,
  label: string,
): (...args: unknown[]) => unknown {
  const fail = (error: unknown): never => {
    throw adoptError(error, label);
  };
  if (!SYNCHRONOUS.includes(name)) {
    return (...args) =>
      (async () => call(...args.map(withoutStoredSecrets)))().then((result) => checkResult(name, result, label), fail);
  }
  return (...args) => {
    try {
      return call(...args);
    } catch (error) {
      return fail(error);
    }
  };
}

/** A plugin has its own copy of the library, so its `Problem` is not our class. */
function adoptError(error: unknown, label: string): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof Error && ['Problem', 'Pause'].includes(error.name) && 'advice' in error) {
    const { message, advice, transient, retryAfterMs } = error as Problem;
    return new (error.name === 'Pause' ? Pause : Problem)(message, { advice, transient, retryAfterMs, cause: error });
  }
  const { message } = toProblem(error);
  // `fetch` says only "fetch failed", and keeps the reason in its cause.
  const reason = error instanceof Error && error.cause instanceof Error ? ` (${error.cause.message})` : '';
  return new Problem(`the plugin ${label} failed: ${message}${reason}`, {
    advice: 'Fix the cause, or the plugin; --verbose shows where it failed.',
    cause: error,
  });
}

function withoutStoredSecrets(argument: unknown): unknown {
  if (!isRecord(argument) || typeof argument.remember !== 'function' || typeof argument.recall !== 'function')
    return argument;
  const { remember, recall } = argument as unknown as WorkContext;
  return {
    ...argument,
    remember: (key: string, value: Json = null) => remember(key, mapTexts(value, seal)),
    recall(key: string): Json | undefined {
      const value = recall(key);
      return value === undefined ? value : mapTexts(value, unseal);
    },
  };
}
