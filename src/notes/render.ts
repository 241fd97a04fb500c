import { shortCommit } from '../git/refs.ts';
import type { Change } from './change.ts';
import type { Links } from './links.ts';
import { inlineMarkdown, issueLink } from './markdown.ts';

export interface Rendering {
  links: Links | undefined;
  /** The two ends of the comparison that the notes link to. */
  from: string | undefined;
  to: string | undefined;
  /** Lists housekeeping too: the user has picked the commits. */
  listsAll: boolean;
  updatedDependencies?: readonly string[] | undefined;
}

const BREAKING = 'Breaking changes';
const REVERTS = 'Reverts';
const OTHER = 'Other changes';
const GROUP_OF_TYPE = new Map([
  ['feat', 'Features'],
  ['fix', 'Bug fixes'],
  ['perf', 'Performance'],
  ['revert', REVERTS],
  ['docs', 'Documentation'],
]);
const GROUPS = [BREAKING, ...GROUP_OF_TYPE.values(), OTHER];
const ITEMS_A_PIECE = 200;

/** Release notes in Markdown, without a title. They come in pieces of whole lines, as they may be many megabytes. */
export function* renderNotes(changes: readonly Change[], rendering: Rendering): Generator<string> {
  const { links, from, to, updatedDependencies = [] } = rendering;
  const isPlain = changes.every(({ type, breaking }) => type === undefined && breaking === undefined);
  const blocks: Iterable<string>[] = isPlain
    ? []
    : grouped(changes, rendering.listsAll).flatMap(([title, members]) => [[`### ${title}`], list(members, links)]);
  if (isPlain && changes.length > 0) blocks.push(list(changes, links));
  if (updatedDependencies.length > 0) {
    blocks.push(['### Updated dependencies'], [updatedDependencies.map((one) => `- \`${one}\``).join('\n')]);
  }
  if (blocks.length === 0) blocks.push(['No changes.']);
  if (links && from && to) {
    blocks.push([`[Compare with ${inlineMarkdown(from, undefined)}](${links.comparison(from, to)})`]);
  }
  for (const [index, block] of blocks.entries()) {
    if (index > 0) yield '\n\n';
    yield* block;
  }
}

function* list(changes: readonly Change[], links: Links | undefined): Generator<string> {
  for (let start = 0; start < changes.length; start += ITEMS_A_PIECE) {
    if (start > 0) yield '\n';
    yield changes
      .slice(start, start + ITEMS_A_PIECE)
      .map((change) => item(change, links))
      .join('\n');
  }
}

function grouped(changes: readonly Change[], listsAll: boolean): [string, Change[]][] {
  // Housekeeping is left out, unless it is all there is.
  const fallback = listsAll || !changes.some(groupOf) ? OTHER : undefined;
  const groups = new Map<string | undefined, Change[]>();
  for (const title of GROUPS) groups.set(title, []);
  for (const change of changes) groups.get(groupOf(change) ?? fallback)?.push(change);
  return GROUPS.map((title): [string, Change[]] => [title, groups.get(title) ?? []]).filter(
    ([, all]) => all.length > 0,
  );
}

function groupOf({ type, breaking, reverts }: Change): string | undefined {
  if (breaking !== undefined) return BREAKING;
  if (reverts) return REVERTS;
  return type === undefined ? OTHER : GROUP_OF_TYPE.get(type);
}

function item({ hash, scope, description, breaking, closes }: Change, links: Links | undefined): string {
  const label = scope ? `**${inlineMarkdown(scope.replaceAll('`', ''), undefined)}:** ` : '';
  const commit = links ? `[${shortCommit(hash)}](${links.commit(hash)})` : shortCommit(hash);
  const closed = closes.length > 0 ? `, closes ${closes.map((issue) => issueLink(issue, links)).join(', ')}` : '';
  const detail = breaking ? `\n\n  ${inlineMarkdown(breaking, links)}` : '';
  return `- ${label}${inlineMarkdown(description, links)} (${commit}${closed})${detail}`;
}
