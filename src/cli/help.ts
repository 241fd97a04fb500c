import { describeCommand } from '../system/command.ts';
import { BUMP_NAMES } from '../versioning/bump-names.ts';

const MARKS = `A mark names a step, as <phase>:<name>: update-files:npm, commit:git, pack:npm,
publish:npm. A phase (publish) or a name (npm) stands for all of its steps.
\`foundry commands\` lists this project's marks.`;

/** What follows the flags in each help page, by subcommand. */
export const HELP_ENDINGS: Readonly<Record<string, string>> = {
  '': `
Examples:
  foundry release                  pick the version, see the plan, confirm
  foundry release minor --dry-run  show what would happen, and change nothing
  foundry release auto             choose the version from the commits
  foundry resume                   finish a release that stopped

${MARKS}`,
  release: `
Examples:
  foundry release 1.2.0                    release exactly this version
  foundry release prerelease --preid beta  release the next beta
  foundry release minor --until publish    commit and tag, and stop there
  foundry release auto --package core      release one package of a workspace

${MARKS}`,
  resume: `
Examples:
  foundry resume                     go on from where the release stopped
  foundry resume --otp 123456        give the registry its one-time code
  foundry resume --skip publish:npm  go on without one step
  foundry resume update-files        go back to a mark, and run from there

${MARKS}`,
};

const OTHER_TOOLS_WORDS: Readonly<Record<string, readonly string[]>> = {
  publish: ['release'],
  bump: ['release'],
  version: ['release'],
  tag: ['release'],
  continue: ['resume'],
  retry: ['resume'],
  cancel: ['abort'],
  undo: ['abort'],
  rollback: ['abort'],
  changelog: ['notes'],
};

/** The command line that was probably meant, where its first word is a version, a bump or another tool's command. */
export function suggestCommand(word: string, args: readonly string[]): string | undefined {
  const isVersion = BUMP_NAMES.includes(word) || /^v?\d+\.\d/.test(word);
  const meant = isVersion ? ['release', word] : Object.hasOwn(OTHER_TOOLS_WORDS, word) && OTHER_TOOLS_WORDS[word];
  return meant
    ? describeCommand({ file: 'foundry', args: args.toSpliced(args.indexOf(word), 1, ...meant) })
    : undefined;
}
