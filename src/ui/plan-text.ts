import type { PreviewedStep, ReleaseEvent } from '../release/project/events.ts';
import { listSome } from '../system/words.ts';
import { hang, table } from './layout.ts';
import type { Look } from './screen.ts';
import { packageTable, releaseName } from './tables.ts';

const PURPOSES = {
  release: 'Release',
  'pull-request': 'Proposing',
  resume: 'Resuming release',
  'dry-run': 'Dry run of release',
  check: 'Checks for release',
};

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

/** A line for each step that will run, for a confirmation. */
export function briefPreviewText(steps: readonly PreviewedStep[], look: Look): string[] {
  const rows = steps
    .filter(({ state, title }) => state === 'pending' && title)
    .map(({ mark, title, remark, destination, diffs }) => {
      const what = destination ?? (listSome(diffs.map(({ path }) => path)) || title);
      return [look.paint.bold(mark), remark ? `${what} (${remark})` : what];
    });
  return table(rows, look);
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
