import type { Commit } from '../git/log.ts';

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
  /^(?:chore(?:\(\w+\))?: )?(?:release:? )?(?:\S+@|v)?\d+\.\d+\.\d[\w.+-]*(?:, \S+@\d.*)?(?: \[skip ci\])?$/i;
const NONE: readonly string[] = [];

/** Gives nothing for a commit that is only bookkeeping: a plain merge, or an earlier release's own commit. */
export function toChange({ hash, parents, subject, body }: Commit): Change | undefined {
  const [, word, scope, bang, rest] = HEADER.exec(subject) ?? [];
  const named = word?.toLowerCase();
  const isConventional = named !== undefined && (bang !== undefined || TYPES.has(named));
  const breaking = breakingFooter(body) ?? (bang && '');
  const isMerge = parents.length > 1 && !isConventional;
  if (breaking === undefined && (isMerge || RELEASE_SUBJECT.test(subject))) return undefined;
  const description = isConventional ? (rest ?? '') : subject;
  const reverted = named === 'revert' ? description : GIT_REVERT.exec(subject)?.[1];
  return {
    hash,
    subject,
    type: isConventional ? named : undefined,
    scope: (isConventional && scope) || undefined,
    description,
    breaking,
    closes: body.includes('#') ? listed(body, CLOSING).map((issue) => issue.slice(1)) : NONE,
    reverts: reverted === undefined ? undefined : { hashes: listed(body, REVERTED_HASHES), subject: reverted },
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
