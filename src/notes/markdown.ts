import { withoutEscapes } from '../system/words.ts';
import type { Links } from './links.ts';

// Nearly every subject: nothing to escape, and at most a pull request's number at its end.
const PLAIN = /^([A-Za-z][A-Za-z0-9 ,.:;'"()/=+-]*?)(?: \(#(\d+)\))?$/;
const TOKENS = new RegExp(
  [
    // A code span. Only after a space is it sure to be read as one: a bare URL would swallow its backtick.
    /(?<=^|\s)(?<ticks>`+)(?!`).+?(?<!`)\k<ticks>(?!`)/,
    /(?<!`)`[^`<>[\]\\]+`(?!`)/,
    /(?<url>https?:\/\/[\w.~:/?#@%&=+,;-]+)/,
    /(?<![\w&/])#(?<issue>\d+)\b/,
    /(?<special>[\\`*[\]<>~]|&(?=#?\w+;)|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|^[#+-](?!\w))/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;' };

/** One line of a commit's text as Markdown that shows just that text. Code spans stay, and `#12` becomes a link. */
export function inlineMarkdown(text: string, links: Links | undefined): string {
  const plain = PLAIN.exec(text);
  if (plain) return plain[2] ? `${plain[1]} (${issueLink(plain[2], links)})` : text;
  return withoutEscapes(text)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(TOKENS, (token, _ticks, _url, issue?: string, special?: string) => {
      if (issue) return issueLink(issue, links);
      return special ? (ENTITIES[special] ?? `\\${special}`) : token;
    });
}

export function issueLink(number: string, links: Links | undefined): string {
  return links ? `[#${number}](${links.issue(number)})` : `#${number}`;
}
