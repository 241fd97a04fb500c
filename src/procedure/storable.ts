import type { Json } from '../system/json.ts';
import { Problem } from '../system/problem.ts';

/** A copy of a value as JSON will give it back. What JSON would lose or change throws, naming its key. */
export function toStorable(value: unknown, key: string, within: readonly unknown[] = []): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return value as Json;
  if (within.includes(value)) throw unstorable(key, 'a value that holds itself');
  const inside = [...within, value];
  if (Array.isArray(value)) return Array.from(value, (item, index) => toStorable(item, `${key}[${index}]`, inside));
  if (typeof value !== 'object')
    throw unstorable(key, typeof value === 'number' || value === undefined ? String(value) : `a ${typeof value}`);
  if (![Object.prototype, null].includes(Object.getPrototypeOf(value)))
    throw unstorable(key, `an instance of ${value.constructor.name}`);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(
    entries.map(([name, item]) => [name, toStorable(item, key ? `${key}.${name}` : name, inside)]),
  );
}

function unstorable(key: string, what: string): Problem {
  return new Problem(`"${key}" is ${what}, which JSON cannot hold, so it cannot be journalled`, {
    advice: 'Keep only texts, numbers, booleans, null, arrays and plain objects in the context and in outputs.',
  });
}
