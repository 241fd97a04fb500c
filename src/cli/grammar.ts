/** The command line as plain data, which the parser and completion both read. */

export interface Flag {
  /** As commander reads it: `-n, --dry-run`, `--until <mark>`. */
  usage: string;
  summary: string;
  repeatable?: boolean;
}

export interface Subcommand {
  /** `[version]`, `[mark]`, `[range]` or `[shell]`. */
  argument?: string;
  summary: string;
  flags: readonly Flag[];
}

export const GLOBAL_FLAGS: readonly Flag[] = [
  { usage: '-C <dir>', summary: 'run as if started in this folder' },
  { usage: '--config <file>', summary: 'read this config file' },
  { usage: '--json', summary: 'print only JSON on stdout' },
  { usage: '--verbose', summary: 'show more, stack traces too' },
  { usage: '--no-color', summary: 'print no colours' },
];

const RUN_FLAGS: readonly Flag[] = [
  { usage: '-n, --dry-run', summary: 'show what would happen, and change nothing' },
  { usage: '--until <mark>', summary: 'stop before this mark' },
  { usage: '--skip <mark>', summary: 'leave out the steps with this mark', repeatable: true },
  { usage: '--answer <mark>=<value>', summary: 'answer a prompt ahead of time', repeatable: true },
  { usage: '-y, --yes', summary: 'accept confirms and defaults' },
  { usage: '--otp <code>', summary: "the registry's one-time code" },
];

const VERSION_FLAGS: readonly Flag[] = [
  { usage: '--preid <id>', summary: 'the name of a prerelease, such as beta' },
  { usage: '--package <name>', summary: 'only this package of a workspace', repeatable: true },
];

export const SUBCOMMANDS = {
  release: {
    argument: '[version]',
    summary: 'release a version: 1.2.0, major, minor, patch, pre…, or auto',
    flags: [
      ...RUN_FLAGS,
      { usage: '--pr', summary: 'propose the release in a pull request, and publish it once that is merged' },
      { usage: '--from <mark>', summary: 'start at this mark' },
      ...VERSION_FLAGS,
      { usage: '-m, --message <text>', summary: 'the message of the commit and the tag' },
    ],
  },
  resume: {
    argument: '[mark]',
    summary: 'finish the unfinished release',
    flags: [
      ...RUN_FLAGS,
      { usage: '-m, --message <text>', summary: 'a new message, until the release commit exists' },
      { usage: '--force', summary: 'go on where foundry cannot tell that it is safe' },
    ],
  },
  status: { summary: 'show the unfinished release, or else the last one', flags: [] },
  abort: {
    summary: 'give the release up, and undo what is still local',
    flags: [{ usage: '-y, --yes', summary: 'do not ask first' }],
  },
  check: { argument: '[version]', summary: 'run the checks alone', flags: VERSION_FLAGS },
  next: { argument: '[version]', summary: 'print the next version', flags: VERSION_FLAGS },
  notes: { argument: '[range]', summary: 'print release notes', flags: [] },
  change: {
    argument: '[bump]',
    summary: 'write a change file for the next release: patch, minor, major or none',
    flags: [
      {
        usage: '--package <name>',
        summary: 'a package that changed; <name>=<bump> gives it its own bump',
        repeatable: true,
      },
      { usage: '-m, --message <text>', summary: 'the summary, for the changelog' },
    ],
  },
  commands: {
    summary: 'list the release commands with their steps and marks',
    flags: [{ usage: '--all', summary: 'add the built-in and installed ones' }],
  },
  init: {
    summary: 'detect the project and write .foundryrc',
    flags: [{ usage: '--ci', summary: 'also write the CI workflow that releases through pull requests' }],
  },
  completion: { argument: '[shell]', summary: 'print the completion script for bash, zsh or fish', flags: [] },
} as const satisfies Record<string, Subcommand>;
