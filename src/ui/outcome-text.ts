import type { Failure, Outcome, PullRequestResult } from '../release/project/results.ts';
import { listSome } from '../system/words.ts';
import { duration, hang } from './layout.ts';
import type { Look } from './screen.ts';
import { releaseName, stepTable } from './tables.ts';

const VERBS = {
  stopped: 'stopped before',
  failed: 'stopped at',
  paused: 'is paused at',
  interrupted: 'was interrupted at',
};

export function outcomeText(outcome: Outcome & { script?: string }, elapsedMs: number, look: Look): string[] {
  const { bold, green, underline } = look.paint;
  switch (outcome.state) {
    case 'done':
      return [
        '',
        bold(green(`${subjectOf(outcome)} is done`)) + look.paint.dim(` (${duration(elapsedMs)})`),
        ...(outcome.links.length > 0 ? ['', ...outcome.links.map((link) => `  ${underline(link)}`)] : []),
        ...pullRequestText(outcome.pullRequest, look),
      ];
    case 'proposed':
      return [
        '',
        bold(green(`${subjectOf(outcome)} is proposed`)),
        ...pullRequestText(outcome.pullRequest, look),
        '',
        ...closing(outcome, look),
      ];
    case 'refused':
      return failureText(outcome, look);
    case 'nothing-to-release':
      return [...nothingText(outcome.explanation, look), ...pullRequestText(outcome.pullRequest, look)];
    case 'previewed':
      return ['That was a dry run: nothing was changed.'];
    case 'checked':
      return [green('All checks passed.')];
    case 'aborted':
      return abortedText(outcome, look);
    default:
      return stoppedText(outcome, look);
  }
}

export function nothingText(explanation: readonly string[], look: Look): string[] {
  const saysSo = explanation.some((line) => /nothing to release/i.test(line));
  return [...(saysSo ? [] : ['There is nothing to release.']), ...explanation.map((line) => hang('', line, look))];
}

function pullRequestText(request: PullRequestResult | undefined, { paint }: Look): string[] {
  return request ? ['', `  ${request.action}: ${request.url ? paint.underline(request.url) : request.branch}`] : [];
}

function failureText({ message, advice, stack }: Failure, look: Look): string[] {
  const gap = message.includes('\n') && advice ? [''] : [];
  const [first = '', ...rest] = message.split('\n');
  return [hang('', [look.paint.red(first), ...rest].join('\n'), look), ...gap, ...closing({ advice, stack }, look)];
}

function stoppedText(outcome: Extract<Outcome, { mark?: string }> & { script?: string }, look: Look): string[] {
  const { state, mark, steps, message } = outcome;
  if (mark === undefined) return ['', ...failureText(outcome, look)];
  const heading = `${subjectOf(outcome)} ${VERBS[state]} ${mark}`;
  const inTable = steps.some(({ summary }) => summary === message) || state === 'interrupted';
  const colour = look.paint[state === 'failed' ? 'red' : 'yellow'];
  return [
    '',
    hang('', look.paint.bold(colour(inTable ? `${heading}.` : `${heading} (${message}).`)), look),
    '',
    // A script's step that only prints or computes has nothing to say.
    ...stepTable(
      steps.filter((step) => step.summary !== ''),
      look,
    ),
    '',
    ...closing(outcome, look),
  ];
}

function abortedText(
  { version, steps, keptEdits, copies }: Extract<Outcome, { state: 'aborted' }>,
  look: Look,
): string[] {
  const stays = steps.some(({ state }) => state === 'stays');
  return [
    look.paint.bold(`Release ${releaseName(version)} is aborted.`),
    ...(steps.length > 0 ? ['', ...stepTable(steps, look)] : ['It had changed nothing.']),
    ...(stays || keptEdits.length > 0 || copies ? [''] : []),
    ...(stays ? ['What stays is public, or is not for foundry to take back.'] : []),
    ...(keptEdits.length > 0 ? [hang('', `These files keep their other edits: ${listSome(keptEdits)}`, look)] : []),
    ...(copies ? [`Copies of the reverted files are in ${copies}`] : []),
  ];
}

function closing({ advice, stack }: Omit<Failure, 'message'>, look: Look): string[] {
  return [...(advice ? [hang('', advice, look)] : []), ...(stack ? ['', look.paint.dim(stack)] : [])];
}

function subjectOf({ script, version = '' }: { script?: string; version?: string }): string {
  return script ? `Script ${script}` : `Release ${releaseName(version)}`;
}
