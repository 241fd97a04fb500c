import type { Commit } from '../git/log.ts';
import { listedMessages, type Message, ownWords, pullRequestMessage, splitPullRequest } from './forge-messages.ts';

/** What a commit's message says, read as a Conventional Commit where it is one. */
export interface Change {
  hash: string;
  subject: string;
  /** In lower case; missing where the subject follows no convention. */
  type: string | undefined;
  scope: string | undefined;
  /** The subject without its type and scope. */
  description: string;
  /** Set for a breaking change: its footer's text, or the empty text. */
  breaking: string | undefined;
  /** The numbers of the issues that its body closes. */
  closes: readonly string[];
  /** What it takes back: commits by the start of their hashes or, where it names none, by subject. */
  reverts: { hashes: string[]; subject: string } | undefined;
  /** Another change stands for it in the notes. It still counts for the bump. */
  isUnlisted: boolean;
}

// With any other word before the colon, as in "parser: accept tabs", the subject is plain text.
const TYPES = new Set('feat fix perf revert docs refactor style test tests build ci chore deps'.split(' '));
const HEADER = /^([a-z]+)(?:\(([^()]*)\))?(!)?:\s+(.+)/is;
const BREAKING_FOOTER = /^BREAKING[ -]CHANGES?:/m;
const FOOTER_END = /\n\s*\n|\n(?:[\w-]+(?:: | #)|BREAKING CHANGE)/;
const CLOSING = /\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?):? (#\d+(?:, #\d+)*)/gi;
const GIT_REVERT = /^(?:Revert|Reapply) "(.+)"(?: \(#\d+\))?$/;
const REVERTED_HASHES = /^(?:This reverts commit|Refs:) ([0-9a-f]{7,64}(?:, [0-9a-f]{7,64})*)\b/gm;
const RELEASE_SUBJECT =
  /^(?:chore(?:\(\w+\))?: )?(?:release:? )?(?:\S+@|v)?\d+\.\d+\.\d[\w.+-]*(?:, \S+@\d.*)?(?: \[skip ci\])?(?: \(#\d+\))?$/i;
const NONE: readonly string[] = [];

/**
 * Usually one change. A plain merge and an earlier release's own commit give none, and a squash whose title has no type
 * gives those that it lists. `types` are the project's own, beside the usual ones.
 */
export function toChanges({ hash, parents, subject, body }: Commit, types: readonly string[] = NONE): Change[] {
  const message = pullRequestMessage(subject, body);
  const own = { title: message.title, body: ownWords(message) };
  const change = readMessage(hash, own, types);
  const isMerge = parents.length > 1;
  if (change.breaking === undefined && ((isMerge && !change.type) || RELEASE_SUBJECT.test(own.title))) return [];
  if (isMerge || change.type || change.reverts || own.body === '') return [change];

  const { number } = splitPullRequest(own.title);
  const squashed = listedMessages(own.body)
    .map(({ title, body }) => ({ title: number ? `${splitPullRequest(title).text} (#${number})` : title, body }))
    .map((listed) => ({ ...readMessage(hash, listed, types), subject: own.title, reverts: undefined }))
    .filter(({ type }) => type !== undefined && type !== 'revert');
  const first = squashed.find(({ type, breaking }) => breaking !== undefined || /^(feat|fix|perf)$/.test(type ?? ''));
  // Beside mere housekeeping, the title is what tells the change.
  if (!first) return [change, ...squashed.map((one) => ({ ...one, isUnlisted: true }))];
  // A footer need not stand under a message that has a type.
  if (squashed.every(({ breaking }) => breaking === undefined)) first.breaking = change.breaking;
  if (squashed.every(({ closes }) => closes.length === 0)) first.closes = change.closes;
  return squashed;
}

function readMessage(hash: string, { title, body }: Message, types: readonly string[]): Change {
  const [, word, scope, bang, rest] = HEADER.exec(title) ?? [];
  const named = word?.toLowerCase();
  const isConventional = named !== undefined && (bang !== undefined || TYPES.has(named) || types.includes(named));
  const description = isConventional ? (rest ?? '') : title;
  const reverted = named === 'revert' ? description : GIT_REVERT.exec(title)?.[1];
  return {
    hash,
    subject: title,
    type: isConventional ? named : undefined,
    scope: (isConventional && scope) || undefined,
    description,
    breaking: breakingFooter(body) ?? (bang && ''),
    closes: body.includes('#') ? listed(body, CLOSING).map((issue) => issue.slice(1)) : NONE,
    reverts: reverted === undefined ? undefined : { hashes: listed(body, REVERTED_HASHES), subject: reverted },
    isUnlisted: false,
  };
}

function breakingFooter(body: string): string | undefined {
  const found = BREAKING_FOOTER.exec(body);
  if (!found) return undefined;
  const text = body.slice(found.index + found[0].length).trimStart();
  return text.split(FOOTER_END, 1)[0]?.replace(/\s+/g, ' ');
}

function listed(body: string, pattern: RegExp): string[] {
  return [...new Set([...body.matchAll(pattern)].flatMap((match) => match[1]?.split(', ') ?? []))];
}
