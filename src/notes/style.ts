/** The groups of the notes, in their order, with their default titles. */
export const GROUP_TITLES = {
  breaking: 'Breaking changes',
  feat: 'Features',
  fix: 'Bug fixes',
  perf: 'Performance',
  revert: 'Reverts',
  docs: 'Documentation',
  other: 'Other changes',
  dependencies: 'Updated dependencies',
} as const;

export type Group = keyof typeof GROUP_TITLES;

/** How a list of changes is laid out. */
export interface NotesStyle {
  /** All that stands before an entry's text. */
  bullet: string;
  titles: Readonly<Record<Group, string>>;
  /** A group's title with its markup, up to the first entry. Missing for one list without groups. */
  groupHeading: ((title: string) => string) | undefined;
}

export const DEFAULT_STYLE: NotesStyle = {
  bullet: '- ',
  titles: GROUP_TITLES,
  groupHeading: (title) => `### ${title}\n\n`,
};
