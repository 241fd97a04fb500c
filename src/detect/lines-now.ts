import { lineMatcher, NUMBER_WORDS, versionInLine } from '../plugins/kit/detection-templates.ts';
import type { ChangedLine, VersionLines } from '../plugins/kit/plugin.ts';
import { compareVersions, isSameVersion, parseVersion } from '../versioning/version.ts';

type Found = Pick<VersionLines, 'template' | 'numbers'>;

const NUMBER_LINES_APART = 12;

/** Where the lines that one release changed, all of one template, are in today's file. */
export function findLinesNow(lines: readonly string[], changed: readonly ChangedLine[]): Found[] {
  const [first] = changed;
  if (!first) return [];
  const { template } = first;
  const matcher = lineMatcher(template);
  const valueAt = (index: number): string => versionInLine(template, lines[index] ?? '') ?? '';
  const released =
    template.includes('{version}') || template.includes('{patch}') ? first.version : shorten(first.version);
  const candidates = lines.flatMap((line, index) =>
    matcher.test(line) &&
    (compareVersions(valueAt(index), released) >= 0 || valueAt(index) === released.replace(/-.*/, ''))
      ? index
      : [],
  );
  // Lines that look the same, such as a dependency's `<version>`, have other lines before them.
  const likeness = (index: number, { above }: ChangedLine): number => {
    const differing = above.findIndex((line, distance) => line !== lines[index - 1 - distance]);
    return differing < 0 ? above.length : differing;
  };
  const isOnlyOnes = lines.filter((line) => matcher.test(line)).length <= changed.length;
  const chosen = isOnlyOnes
    ? candidates
    : changed.flatMap((line) => {
        const best = Math.max(...candidates.map((index) => likeness(index, line)));
        const alike = candidates.filter((index) => likeness(index, line) === best);
        const unchanged = alike.filter((index) => isSameVersion(valueAt(index), released));
        const left = best === 0 || unchanged.length > 0 ? unchanged : alike;
        const distance = (index: number): number => Math.abs(index + 1 - line.number);
        return left.toSorted((one, other) => distance(one) - distance(other)).slice(0, 1);
      });
  const numbers = [...new Set(chosen)].sort((one, other) => one - other).map((index) => index + 1);
  return numbers.length > 0 ? [{ template, numbers }] : [];
}

/** The three lines with a version's major, minor and patch number, of which a release changed one. */
export function findNumberLines(lines: readonly string[], changed: ChangedLine): Found[] {
  const matcher = lineMatcher(changed.template);
  const at = lines.findIndex((line) => matcher.test(line));
  const near = lines
    .map((line, index) => ({ index, parts: /^(\D*)(\d+)(\D*)$/.exec(line) ?? [] }))
    .filter(({ index }) => at >= 0 && Math.abs(index - at) <= NUMBER_LINES_APART)
    .sort((one, other) => Math.abs(one.index - at) - Math.abs(other.index - at));
  const found = Object.entries(NUMBER_WORDS).flatMap(([name, word]) => {
    const isOnlyThis = (text: string): boolean => word.test(text) && (name !== 'patch' || !/major|minor/i.test(text));
    const { index, parts: [, before, value, after] = [] } = near.find(({ parts }) => isOnlyThis(parts[1] ?? '')) ?? {};
    return index === undefined ? [] : { value, template: `${before}{${name}}${after}`, numbers: [index + 1] };
  });
  const numbers = parseVersion(changed.version)?.numbers.join('.') ?? '';
  const isVersion = found.length === 3 && compareVersions(found.map(({ value }) => value).join('.'), numbers) >= 0;
  return isVersion ? found.map(({ template, numbers }) => ({ template, numbers })) : [];
}

function shorten(version: string): string {
  return version.split('.').slice(0, 2).join('.');
}
