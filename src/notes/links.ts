import { type ForgeKind, parseRemoteUrl } from '../git/remote-url.ts';

/** The addresses of a repository's pages, safe inside a Markdown link. */
export interface Links {
  commit(hash: string): string;
  issue(number: string): string;
  comparison(from: string, to: string): string;
}

type Pages = { commit: string; issue: string; comparison(from: string, to: string): string };

const COMMON: Pages = { commit: 'commit', issue: 'issues', comparison: (from, to) => `compare/${from}...${to}` };
const PAGES: Record<ForgeKind, Pages> = {
  github: COMMON,
  gitea: COMMON,
  gitlab: { commit: '-/commit', issue: '-/issues', comparison: (from, to) => `-/compare/${from}...${to}` },
  bitbucket: { commit: 'commits', issue: 'issues', comparison: (from, to) => `branches/compare/${to}%0D${from}` },
};

/** Gives nothing for a remote that is not on the web. */
export function linksFor(remoteUrl: string | undefined): Links | undefined {
  const address = remoteUrl === undefined ? undefined : parseRemoteUrl(remoteUrl);
  if (!address) return undefined;
  const home = encodeParentheses(address.webUrl);
  // A host whose name tells nothing gets the paths that most forges answer.
  const pages = address.kind ? PAGES[address.kind] : COMMON;
  return {
    commit: (hash) => `${home}/${pages.commit}/${hash}`,
    issue: (number) => `${home}/${pages.issue}/${number}`,
    comparison: (from, to) => `${home}/${pages.comparison(encodeRef(from), encodeRef(to))}`,
  };
}

export function encodeRef(ref: string): string {
  return encodeParentheses(encodeURIComponent(ref)).replaceAll('%2F', '/').replaceAll('%40', '@');
}

function encodeParentheses(text: string): string {
  return text.replaceAll('(', '%28').replaceAll(')', '%29');
}
