import type { CheckResult, PreviewedStep, ReleaseEvent } from '../release/project/events.ts';
import { hang } from './layout.ts';
import type { Look } from './screen.ts';
import { packageTable, releaseName } from './tables.ts';

const PURPOSES = {
  release: 'Release',
  resume: 'Resuming release',
  'dry-run': 'Dry run of release',
  check: 'Checks for release',
};

const CHECKS = {
  passed: { symbol: '✔', word: 'ok     ', colour: 'green' },
  warned: { symbol: '!', word: 'warning', colour: 'yellow' },
  failed: { symbol: '✖', word: 'failed ', colour: 'red' },
  'left-out': { symbol: '-', word: 'not run', colour: 'dim' },
} as const;

export function plannedText(
  { purpose, version, targets, explanation }: Extract<ReleaseEvent, { type: 'planned' }>,
  look: Look,
): string[] {
  const [{ name, previousVersion } = {}] = targets;
  const after =
    !name && previousVersion && previousVersion !== version ? look.paint.dim(` (after ${previousVersion})`) : '';
  return [
    look.paint.bold(`${PURPOSES[purpose]} ${releaseName(version)}`) + after,
    ...explanation.map((line) => hang('  ', line, look)),
    ...packageTable(targets, look),
    '',
  ];
}

/** One cause can fail several checks, and is spelled out once. */
export function checksText(checks: readonly CheckResult[], look: Look): string[] {
  return checks.map((check) => {
    const first = checks.find(({ state, detail }) => state === 'failed' && detail === check.detail);
    const repeats = check.state === 'failed' && first !== check && first?.advice === check.advice;
    return checkText(repeats ? { ...check, detail: `As for "${first?.title}".`, advice: undefined } : check, look);
  });
}

function checkText({ title, state, detail, advice }: CheckResult, look: Look): string {
  const { symbol, word, colour } = CHECKS[state];
  const lead = `  ${look.paint[colour](look.live ? symbol : word)} `;
  if (state === 'failed') return hang(lead, [look.paint.bold(title), detail, advice].filter(Boolean).join('\n'), look);
  return hang(lead, detail ? `${title}: ${state === 'warned' ? detail : look.paint.dim(detail)}` : title, look);
}

export function previewText(steps: readonly PreviewedStep[], look: Look): string[] {
  const { dim } = look.paint;
  const rows = steps.flatMap(({ line, state, remark, destination, diffs, ...step }, index) => {
    const heading = stepHeading({ ...step, line, number: index + 1, total: steps.length }, look);
    if (state === 'done') return [heading, line ? alreadyComplete(line) : dim('  already done')];
    if (state === 'skipped') return [heading, dim(`  skipped${remark ? `: ${remark}` : ''}`)];
    return [
      heading,
      ...[remark ?? [], destination ?? []].flat().map((text) => hang('  ', text, look)),
      ...(line ? [runningStep(line)] : []),
      ...diffs.flatMap(({ path, diff }) => diffText(path, diff, look)),
    ];
  });
  return [...rows, ''];
}

export function stepHeading(
  { mark, title, line, number, total }: { mark: string; title: string; line?: string; number: number; total: number },
  look: Look,
): string {
  const { bold, dim } = look.paint;
  return hang(`${dim(`[${number}/${total}]`)} ${bold(mark)}  `, line ? '' : title, look);
}

// Scripts written for foundry 4 look for these two lines.
export const runningStep = (line: string): string => `Running step: ${line}`;
export const alreadyComplete = (line: string): string => `Step already complete: ${line}`;

function diffText(path: string, diff: string, { paint }: Look): string[] {
  const colours: Record<string, (text: string) => string> = { '+': paint.green, '-': paint.red, '@': paint.cyan };
  return [
    `  ${paint.underline(path)}`,
    ...diff.split('\n').map((line) => `  ${(colours[line[0] ?? ''] ?? paint.dim)(line)}`),
  ];
}
