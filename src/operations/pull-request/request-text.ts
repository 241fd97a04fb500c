import type { PullRequestText } from '../../plugins/kit/pull-request.ts';
import type { Release } from '../../versioning/release.ts';
import type { Target } from '../../versioning/target.ts';
import { subjectOf } from './commits.ts';
import { type Proposal, withoutCiSkip } from './trailers.ts';

/** Shows which release commit a request's text is about, so that the text is written once for each. */
export function textMarker(releaseCommit: string): string {
  return `<!-- foundry: ${releaseCommit} -->`;
}

/** `notes` has one text for each target. They come last, as a text that is too long loses its end. */
export function requestText(
  { message, targets }: Release,
  notes: readonly string[],
  { commit, proposal }: { commit: string; proposal: Proposal },
): PullRequestText {
  const paragraphs = [
    textMarker(commit),
    'Merging this publishes the release. To change its notes, edit the changelog on this branch; this text is only a copy.',
    ['| release | from | to | tag |', '| --- | --- | --- | --- |', ...targets.flatMap(tableRows)].join('\n'),
    ...proposal.kept.map(
      (branch) => `**Some commits on this branch no longer applied.** They are kept in \`${branch}\`.`,
    ),
    ...targets.map(
      ({ name, version }, index) => `## ${name ? `${name} ` : ''}${version}\n\n${notes[index]?.trim() ?? ''}`,
    ),
  ];
  // A squash may take its message from this text.
  return { title: subjectOf({ message: withoutCiSkip(message) }), body: `${withoutCiSkip(paragraphs.join('\n\n'))}\n` };
}

function tableRows({ name, previousVersion, version, tag, packages }: Target): string[] {
  return (packages ?? [{ name, previousVersion }]).map(
    (one) =>
      `| ${one.name ? `\`${one.name}\`` : 'the project'} | ${one.previousVersion ?? 'new'} | ${version} | \`${tag}\` |`,
  );
}
