import type { Listing } from '../operations/commands.ts';
import type { Status } from '../release/project/results.ts';
import { hang, table } from './layout.ts';
import type { Look } from './screen.ts';
import { packageTable, releaseName, stepTable } from './tables.ts';

const STANDINGS = { running: 'is running', failed: 'has failed', interrupted: 'was interrupted', paused: 'is paused' };

export function statusText(
  { state, version, steps, targets = [], advice, last, otherBranches = [] }: Status,
  look: Look,
): string[] {
  if (state === 'none') {
    return [
      `There is no unfinished release${otherBranches.length > 0 ? ' on this branch' : ''}.`,
      ...(last ? [lastText(last)] : []),
      ...otherBranches.map(
        (other) => `The release of ${other.version} is unfinished: \`${other.switchCommand}\` goes to it.`,
      ),
    ];
  }
  const packages = packageTable(targets, look);
  return [
    look.paint.bold(`Release ${releaseName(version ?? '')} ${STANDINGS[state]}.`),
    ...(packages.length > 0 ? ['', ...packages] : []),
    '',
    ...stepTable(steps, look),
    ...(advice ? ['', hang('', advice, look)] : []),
  ];
}

export function listingText({ detected, commands, builtIn, installed }: Listing, look: Look): string[] {
  const { bold, dim } = look.paint;
  const configured = commands.flatMap(({ type, name, command, standIn, steps }) => [
    // foundry 4's own two forms of this line.
    `- ${bold(command ?? (type === 'customCommand' ? '<Custom command>' : type === 'plugin' ? `${name} (plugin)` : type))}`,
    ...(standIn ? [dim(`    not installed, so the built-in ${standIn} stands in`)] : []),
    ...table(
      steps.map(({ mark, title, remark }) => [`  ${mark}`, remark ? `${title} ${dim(`(${remark})`)}` : title]),
      look,
    ),
  ]);
  return [
    ...(detected ? [commands.length > 0 ? 'There is no config here. Detected:' : 'There is no config here.'] : []),
    ...configured,
    ...(builtIn
      ? [
          '',
          bold('Built in'),
          ...table(
            builtIn.map(({ type, summary }) => [type, summary]),
            look,
          ),
        ]
      : []),
    ...(installed
      ? ['', bold('Installed'), ...(installed.length > 0 ? installed : [dim('none')]).map((name) => `  ${name}`)]
      : []),
  ];
}

function lastText({ version, how, at }: NonNullable<Status['last']>): string {
  if (how === 'tagged') return `The last release is tagged ${version}.`;
  return `The last release, ${version}, was ${how} on ${at?.slice(0, 10)} at ${at?.slice(11, 16)} UTC.`;
}
