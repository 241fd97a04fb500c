import { isNamedLikeChangelog } from '../../plugins/kit/detection-files.ts';
import {
  lineMatcher,
  literally,
  NUMBER_NAMES,
  NUMBER_WORDS,
  numberOf,
  PLACEHOLDER,
  VERSION,
  versionInLine,
} from '../../plugins/kit/detection-templates.ts';
import type { ChangedLine } from '../../plugins/kit/plugin.ts';
import { compareVersions, isPrerelease, isSameVersion, parseVersion } from '../../versioning/version.ts';
import { LINES_ABOVE, type Replacement } from './patches.ts';

const LONGEST_LINE = 1000;
const MOST_LINES_COMPARED = 200;
const START = String.raw`(?<!\d\.?)`;
const END = String.raw`(?!\d|\.(?!0\b)\d|[-.]?(?:snapshot|dev|alpha|beta|rc|pre|post)(?![a-z])|[ab]\d)`;

/** The lines in which one of these versions came in, and nothing else changed. */
export function findChangedLines(replacements: readonly Replacement[], versions: readonly string[]): ChangedLine[] {
  const isWorthReading = ({ path, removed }: Replacement): boolean =>
    !isNamedLikeChangelog(path) && removed.length <= MOST_LINES_COMPARED;
  const signs = versions.map((version) => `${numberOf(version, 'major')}[.,] ?0*${numberOf(version, 'minor')}`);
  const mayHoldVersion = new RegExp(
    [...new Set(signs), ...Object.values(NUMBER_WORDS).map(({ source }) => source)].join('|'),
    'i',
  );
  return replacements.filter(isWorthReading).flatMap(({ path, removed, added, number, above }) =>
    added.flatMap((line, index) => {
      if (line.length > LONGEST_LINE || !mayHoldVersion.test(line) || removed.includes(line)) return [];
      const change = versions.map((version) => compareLine(line, removed, version)).find(Boolean);
      const before = [...added.slice(Math.max(0, index - LINES_ABOVE), index).reverse(), ...above];
      return change ? { path, number: number + index, above: before.slice(0, LINES_ABOVE), ...change } : [];
    }),
  );
}

function compareLine(
  line: string,
  removed: readonly string[],
  version: string,
): Pick<ChangedLine, 'template' | 'version' | 'oldVersion'> | undefined {
  if (line.search(PLACEHOLDER) >= 0) return undefined;
  for (const candidate of new Set(templatesOf(line, version))) {
    if (candidate === line) continue;
    const matcher = lineMatcher(candidate);
    const old = removed.find((each) => matcher.test(each));
    if (old === undefined) continue;
    // A version that was there before is another one's, which ours has merely reached.
    const oldValues = matcher.exec(old)?.slice(1) ?? [];
    const template = candidate.replace(PLACEHOLDER, (placeholder, name) => {
      const value = oldValues.shift();
      return name === 'version' && value === version ? value : placeholder;
    });
    const oldVersion = versionInLine(template, old);
    if (oldVersion === undefined) return { template, version, oldVersion };
    // `1.3.0-SNAPSHOT` may be released as 1.2.1.
    if (compareVersions(oldVersion, version) < 0 || isPrerelease(oldVersion)) return { template, version, oldVersion };
  }
  return undefined;
}

/** The ways in which a line may hold the version. */
function* templatesOf(line: string, version: string): Generator<string> {
  const length = parseVersion(version)?.numbers.length ?? 3;
  const isOurs = (found: string): boolean =>
    isSameVersion(found, version) && (parseVersion(found)?.numbers.length ?? 0) >= Math.min(length, 3);
  const written = line.replace(new RegExp(`${START}${literally(version)}${END}(?!\\+\\d)`, 'gi'), '{version}');
  if (length > 2) yield written;
  yield line.replace(new RegExp(`${START}${VERSION}`, 'g'), (found) => (isOurs(found) ? '{version}' : found));
  yield written;

  const [major, minor, patch] = NUMBER_NAMES.map((name) => numberOf(version, name));
  const listed = new RegExp(String.raw`(?<![\d.])${major}(, ?)${minor}, ?${patch}(?![\d.])`, 'g');
  yield written.replace(listed, '{major}$1{minor}$1{patch}');
  yield written.replace(new RegExp(String.raw`${START}${major}\.${minor}(?!\.?\d)`, 'g'), '{major}.{minor}');
  for (const [name, word] of Object.entries(NUMBER_WORDS)) {
    const onlyNumber = new RegExp(String.raw`^(\D*)${numberOf(version, name)}(\D*)$`);
    if (word.test(line)) yield line.replace(onlyNumber, `$1{${name}}$2`);
  }
}
