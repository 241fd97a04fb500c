import { shortCommit } from '../git/refs.ts';
import type { Change } from './change.ts';
import { listedOnce } from './duplicates.ts';
import type { Links } from './links.ts';
import { inlineMarkdown, issueLink } from './markdown.ts';
import { DEFAULT_STYLE, GROUP_TITLES, type Group, type NotesStyle } from './style.ts';

export interface Rendering {
  links: Links | undefined;
  /** The two ends of the comparison that the notes link to. */
  from: string | undefined;
  to: string | undefined;
  /** Lists housekeeping too: the user has picked the commits. */
  listsAll: boolean;
  updatedDependencies?: readonly string[] | undefined;
  style?: NotesStyle | undefined;
  /** Whom to credit, by commit. */
  authors?: ReadonlyMap<string, readonly string[]> | undefined;
}

/** The line that ends the notes where there are links. */
export const COMPARISON_LINE = /\n\n\[Compare with [^\n]*\)$/;

const TYPES_WITH_GROUP: readonly Group[] = ['feat', 'fix', 'perf', 'revert', 'docs'];
const ITEMS_A_PIECE = 200;

/** Release notes in Markdown, without a title. They come in pieces of whole lines, as they may be many megabytes. */
export function* renderNotes(all: readonly Change[], rendering: Rendering): Generator<string> {
  const { links, from, to, updatedDependencies = [], style = DEFAULT_STYLE } = rendering;
  const { groupHeading, titles, bullet } = style;
  const changes = listedOnce(all);
  const isPlain = changes.every(({ type, breaking }) => type === undefined && breaking === undefined);
  const groups = grouped(changes, rendering.listsAll);
  const lists: [string, Change[]][] =
    isPlain || !groupHeading
      ? [['', isPlain ? changes : groups.flatMap(([, members]) => sortedByScope(members))]]
      : byTitle(groups, titles).map(([title, members]) => [groupHeading(title), members]);
  const blocks: Iterable<string>[] = lists
    .filter(([, members]) => members.length > 0)
    .map(([heading, members]) => list(heading, members, rendering));
  if (updatedDependencies.length > 0) {
    const items = updatedDependencies.map((one) => `${bullet}${groupHeading ? '' : 'Updated '}\`${one}\``);
    blocks.push([(groupHeading?.(titles.dependencies) ?? '') + items.join('\n')]);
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

function* list(heading: string, changes: readonly Change[], rendering: Rendering): Generator<string> {
  for (let start = 0; start < changes.length; start += ITEMS_A_PIECE) {
    yield start > 0 ? '\n' : heading;
    yield changes
      .slice(start, start + ITEMS_A_PIECE)
      .map((change) => item(change, rendering))
      .join('\n');
  }
}

function grouped(changes: readonly Change[], listsAll: boolean): [Group, Change[]][] {
  // Housekeeping is left out, unless it is all there is.
  const fallback = listsAll || !changes.some(groupOf) ? 'other' : undefined;
  const groups = new Map((Object.keys(GROUP_TITLES) as Group[]).map((group): [Group, Change[]] => [group, []]));
  for (const change of changes) {
    const group = groupOf(change) ?? fallback;
    if (group) groups.get(group)?.push(change);
  }
  return [...groups];
}

/** A changelog may have one title for several groups. */
function byTitle(groups: readonly [Group, Change[]][], titles: NotesStyle['titles']): [string, Change[]][] {
  const lists = new Map<string, Change[]>();
  for (const [group, members] of groups) lists.set(titles[group], (lists.get(titles[group]) ?? []).concat(members));
  return [...lists].map(([title, members]) => [title, sortedByScope(members)]);
}

/** Those with no scope come first. Within a scope, the newest does. */
function sortedByScope(changes: readonly Change[]): Change[] {
  const byScope = new Map<string, Change[]>();
  for (const change of changes) {
    const scope = change.scope?.toLowerCase() ?? '';
    if (!byScope.get(scope)?.push(change)) byScope.set(scope, [change]);
  }
  const sorted: Change[] = [];
  // `flatMap` takes several times as long on a long history.
  for (const scope of [...byScope.keys()].sort()) for (const change of byScope.get(scope) ?? []) sorted.push(change);
  return sorted;
}

function groupOf({ type, breaking, reverts }: Change): Group | undefined {
  if (breaking !== undefined) return 'breaking';
  if (reverts) return 'revert';
  return type === undefined ? 'other' : TYPES_WITH_GROUP.find((group) => group === type);
}

function item({ hash, scope, description, breaking, closes }: Change, rendering: Rendering): string {
  const { links, authors, style: { bullet, groupHeading } = DEFAULT_STYLE } = rendering;
  const warning = breaking !== undefined && !groupHeading ? '**Breaking:** ' : '';
  const label = scope ? `**${inlineMarkdown(scope.replaceAll('`', ''), undefined)}:** ` : '';
  const commit = links ? `[${shortCommit(hash)}](${links.commit(hash)})` : shortCommit(hash);
  const closed = closes.length > 0 ? `, closes ${closes.map((issue) => issueLink(issue, links)).join(', ')}` : '';
  const names = authors?.get(hash)?.join(', ');
  const credit = names ? ` by ${inlineMarkdown(names, undefined)}` : '';
  const detail = breaking ? `\n\n${' '.repeat(bullet.length)}${inlineMarkdown(breaking, links)}` : '';
  return `${bullet}${warning}${label}${inlineMarkdown(description, links)} (${commit}${closed})${credit}${detail}`;
}
