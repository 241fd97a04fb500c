import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../support/sandbox.ts';

export type Block = { page: string; language: string; text: string; name: string | undefined };

/** Paths from the checkout. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .map((path) => `docs/${path}`),
];

export function pageText(page: string): string {
  return readFileSync(join(checkout, page), 'utf8');
}

/** A block is named by a comment of one word on its first line, after any `#!` line. */
export const BLOCKS: Block[] = PAGES.flatMap((page) =>
  [...pageText(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({
    page,
    language: language!,
    text: text!,
    name: text!.match(/^(?:#!.*\n)?(?:\/\/|#) (\S+)\n/)?.[1],
  })),
);

/** A page's named blocks, as files. */
export function examplesOf(page: string): Record<string, string> {
  return Object.fromEntries(BLOCKS.flatMap((one) => (one.page === page && one.name ? [[one.name, one.text]] : [])));
}
