import { GROUP_TITLES, type Group } from '../../../notes/style.ts';

const MEANINGS: [Group, RegExp][] = [
  ['breaking', /^(breaking( changes?)?|(backwards? )?incompatible changes?)$/],
  ['feat', /^((new )?features?( added)?|add(ed|itions)|new|enhancements?|implemented enhancements)$/],
  ['fix', /^((bug ?)?fix(es|ed)?|bugs( fixed)?|fixed bugs)$/],
  ['perf', /^performance( improvements?)?$/],
  ['revert', /^revert(s|ed)?$/],
  ['docs', /^(docs|(improved )?documentation( (updates|changes|improvements))?)$/],
  ['dependencies', /^(deps|(updated )?dependencies|dependency (updates|upgrades))$/],
  ['other', /^(other( changes)?|others|misc(ellaneous)?|changed|changes|improvements)$/],
];
const KEEP_A_CHANGELOG = { feat: 'Added', fix: 'Fixed', perf: 'Changed', revert: 'Changed', other: 'Changed' };

/** The group that a title such as "🐛 Bug Fixes" stands for. */
export function groupOfTitle(title: string): Group | undefined {
  const words =
    title
      .toLowerCase()
      .replace(/:\w+:/g, '')
      .match(/[a-z]+/g)
      ?.join(' ') ?? '';
  return MEANINGS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** A title for every group: the changelog's own, newest first, and else a default in the manner of those. */
export function titlesLike(used: readonly string[]): Record<Group, string> {
  const known = used.filter(groupOfTitle);
  const isKeepAChangelog = used.some((title) => /^(added|fixed|changed|removed|deprecated)$/i.test(title));
  const phrase = known.find((title) => /\p{L} \p{L}/u.test(title));
  const inCase = (title: string): string => {
    if (known.length > 0 && known.every((one) => one === one.toUpperCase())) return title.toUpperCase();
    return phrase && !/ \p{Ll}/u.test(phrase) ? title.replace(/ ./g, (start) => start.toUpperCase()) : title;
  };
  const defaults = Object.entries({ ...GROUP_TITLES, ...(isKeepAChangelog && KEEP_A_CHANGELOG) });
  const titles = defaults.map(([group, title]) => [
    group,
    known.find((one) => groupOfTitle(one) === group) ?? inCase(title),
  ]);
  return Object.fromEntries(titles);
}
