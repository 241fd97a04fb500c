import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import type { Dependency } from './package.ts';

/** A dependency as it may point at a sibling: `prefix` and `range` together are its spec. */
export interface Pointer {
  name: string;
  prefix: string;
  range: string;
  /** It says `workspace:`, so it can mean nothing but a sibling. */
  isExplicit: boolean;
}

const WORKSPACE_SPEC = /^(workspace:(?:(@?[^@./][^@]*)@)?)(.*)$/;
const ONE_VERSION = /^((?:[\^~]|=)?\s*v?)\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/;
const PARTIAL_VERSION = /^([\^~]?)(\d+)(\.\d+)?((?:\.[x*])*)$/i;

export function pointerOf({ key, spec }: Dependency): Pointer {
  const [, prefix = '', name = key, range = spec] = WORKSPACE_SPEC.exec(spec) ?? [];
  return { name, prefix, range, isExplicit: prefix !== '' };
}

/** Whether the range takes this version. `*` takes a sibling's prerelease too. */
export function holds(range: string, version: string): boolean {
  return range === '*' || range === '' || satisfies(version, range);
}

/** The range that a published package has of a sibling at this version. */
export function publishedRange({ range, isExplicit }: Pointer, version: string): string {
  if (!isExplicit) return range;
  if (range === '^' || range === '~') return range + version;
  return range === '*' || range === '' || !validRange(range) ? version : range;
}

/** The range, in its own style, that takes a sibling's new version. What names no version stays. */
export function updateRange(range: string, version: string): string {
  const style = ONE_VERSION.exec(range)?.[1];
  if (style !== undefined) return style + version;
  if (/^>=\s*[\d.]+-\S+$/.test(range) && !version.includes('-')) return `>=${version}`;
  if (range === '^' || range === '~' || !validRange(range) || holds(range, version)) return range;
  const widened = `${range} || ^${version}`;
  if (range.includes('||') && holds(widened, version)) return widened;
  if (/^>=\s*\S+$/.test(range)) return `>=${version}`;
  const [whole, operator, , minor, wildcards] = PARTIAL_VERSION.exec(range) ?? [];
  if (!whole) return `^${version}`;
  if (version.includes('-')) return (operator || (minor ? '~' : '^')) + version;
  return `${operator}${version.split('.', minor ? 2 : 1).join('.')}${wildcards}`;
}

/** A range that will take the stable version gets the prerelease beside it, and so loses none of its versions. */
export function widenForPrerelease(range: string, version: string): string | undefined {
  const stable = version.replace(/-.*/, '');
  if (stable === version || holds(range, version) || !holds(range, stable)) return undefined;
  return `${range} || ${range.startsWith('~') ? '~' : '^'}${version}`;
}
