import type { FoundString } from '../../edits/json.ts';
import type { TomlDocument } from '../../edits/toml.ts';
import { parseVersion } from '../../versioning/version.ts';
import { meetsSpecifier, normalName } from './pep440.ts';

/** A dependency in pyproject.toml (PEP 508). */
export interface Requirement {
  /** Normalised. */
  name: string;
  isDevelopment: boolean;
  /** Empty where any version will do. */
  specifier: Omit<FoundString, 'path'>;
}

const RUNTIME_LIST = /^project\0(dependencies|optional-dependencies\0[^\0]+)\0\d+$/;
const DEVELOPMENT_LIST = /^(dependency-groups\0[^\0]+|tool\0uv\0dev-dependencies|build-system\0requires)\0\d+$/;
const REQUIREMENT = /^(\s*([A-Za-z0-9][\w.-]*)\s*(?:\[[^\]]*\])?\s*\(?\s*)([<>=!~][^;)]*?)?\s*\)?\s*(?:;|$)/;
const CLAUSE = /(===?|~=|>=|<=?)(\s*)(\d+(?:\.\d+)*)(\.\*)?([^\s,]*)/g;

/** Those that name a URL are left out. */
export function requirementsIn({ strings }: TomlDocument): Requirement[] {
  return strings.flatMap(({ path, value, start }) => {
    const place = path.join('\0');
    const isDevelopment = DEVELOPMENT_LIST.test(place);
    const [, head, name, specifier = ''] =
      ((isDevelopment || RUNTIME_LIST.test(place)) && REQUIREMENT.exec(value)) || [];
    if (head === undefined || name === undefined) return [];
    const from = start + head.length;
    return {
      name: normalName(name),
      isDevelopment,
      specifier: { value: specifier, start: from, end: from + specifier.length },
    };
  });
}

/** The specifier for a new version, in its own style: lower bounds and pins rise, and an upper bound only where it must. */
export function raiseSpecifier(specifier: string, version: string): string {
  return specifier.replace(CLAUSE, (clause, operator: string, space: string, numbers: string, wildcard?: string) => {
    const length = numbers.split('.').length;
    if (operator.startsWith('<') && meetsSpecifier(version, clause)) return clause;
    if (operator === '<') return operator + space + boundAbove(version, numbers);
    if (wildcard) return `${operator}${space}${numbersOf(version, length).join('.')}${wildcard}`;
    return operator + space + (operator === '>=' || operator === '~=' ? shortened(version, length) : version);
  });
}

function numbersOf(version: string, length: number): number[] {
  const numbers = parseVersion(version)?.numbers ?? [];
  return Array.from({ length }, (_, index) => numbers[index] ?? 0);
}

/** With as many numbers as the old bound, because that decides what `~=` allows. A prerelease needs all that count. */
function shortened(version: string, length: number): string {
  const parsed = parseVersion(version);
  if (!parsed?.isCompact) return numbersOf(version, length).join('.');
  const needed = Math.max(length, parsed.numbers.findLastIndex(Boolean) + 1);
  return numbersOf(version, needed).join('.') + version.replace(/^[\d.]*\d/, '');
}

/** `<2` becomes `<3` for 2.0.0, and `<0.5.0` becomes `<0.6.0` for 0.5.0. */
function boundAbove(version: string, oldBound: string): string {
  const old = oldBound.split('.').map(Number);
  const place = Math.max(old.findLastIndex(Boolean), 0);
  return numbersOf(version, old.length)
    .map((number, index) => (index < place ? number : index === place ? number + 1 : 0))
    .join('.');
}
