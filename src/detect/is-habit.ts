import type { ChangedLine, Findings, Package, PastRelease, PastTag } from '../plugins/kit/plugin.ts';
import { isPrerelease, isSameVersion, parseVersion } from '../versioning/version.ts';

/** One release's change to a line. */
export interface Change {
  release: PastRelease;
  tag: PastTag;
  line: ChangedLine;
  /** The package whose version the line holds, where packages are not always released together. */
  owner: Package | undefined;
}

type Known = Pick<Findings, 'history' | 'manifests'>;

// In these, a single change to our version is more likely a dependency that happens to have it.
const DEPENDENCY_LISTS =
  /(^|\/)(requirements[^/]*\.txt|go\.(mod|sum)|Gemfile|[^/]*lock(\.\w+)?)$|^\.github\/workflows\//;
// Such a line gets its version once, and is then history.
const ABOUT_THE_PAST =
  /\b(since|deprecated|version(added|changed|removed)|(added|introduced|removed|new|fixed) in|as of)\b/i;

/** Whether these changes to a line, newest first, show a habit: of `all` releases, or of the `stable` ones. */
export function findHabit(changes: readonly Change[], known: Known): 'all' | 'stable' | undefined {
  const [newest] = changes;
  if (!newest || ABOUT_THE_PAST.test(newest.line.template)) return undefined;
  const changedIn = new Set(changes.map(({ release }) => release));
  if (changedIn.size === 1 && mayBeChance(newest, known)) return undefined;
  const due = known.history.filter((release) => changedIn.has(release) || wouldChange(release, newest));
  const sinceFirst = due.slice(0, due.findLastIndex((release) => changedIn.has(release)) + 1);
  const isStableOnly = [...changedIn].every(isStable) && !sinceFirst.every(isStable);
  const record = (isStableOnly ? sinceFirst.filter(isStable) : sinceFirst).map((release) => changedIn.has(release));
  if (!isKeptUp(record)) return undefined;
  return isStableOnly ? 'stable' : 'all';
}

function isStable({ tags }: PastRelease): boolean {
  return !tags.every(({ version }) => isPrerelease(version));
}

/** Whether a release had reason to change the line. */
function wouldChange({ tags, changedFiles }: PastRelease, { line, owner, tag: example }: Change): boolean {
  const tag = tags.find((each) => each.package === example.package);
  if (!tag || (owner && tag.package === undefined && !changedFiles.includes(owner.versionFile))) return false;
  return !lacksPatch(line) || !parseVersion(tag.version)?.numbers[2];
}

/** Newest first. The last two releases did it; or most did, and at most the very last one forgot. */
function isKeptUp(record: readonly boolean[]): boolean {
  const [last, beforeLast] = record;
  const isMost = record.filter(Boolean).length * 2 > record.length;
  return Boolean((last && beforeLast) || (isMost && (last || beforeLast)));
}

/** One change alone proves nothing, unless the line went from our previous version. */
function mayBeChance({ line, tag: { earlierVersions } }: Change, { manifests }: Known): boolean {
  const { path, template, oldVersion } = line;
  if (oldVersion === undefined) return false;
  if (lacksPatch(line)) return true;
  if (manifests.includes(path) && !/version|:\/\//i.test(template.replaceAll('{version}', ''))) return true;
  if (earlierVersions.length === 0) return false;
  if (DEPENDENCY_LISTS.test(path) && earlierVersions.length > 1) return true;
  const lastStable = earlierVersions.find((version) => !isPrerelease(version));
  return !isPrerelease(oldVersion) && ![earlierVersions[0], lastStable].some((each) => isSameVersion(each, oldVersion));
}

/** As `app = "1.2"` does. */
function lacksPatch({ template, oldVersion }: ChangedLine): boolean {
  return oldVersion !== undefined && !/\{(version|patch)\}/.test(template);
}
