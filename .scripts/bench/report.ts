import type { Figures } from './measure.ts';
import type { Goal, Row } from './row.ts';

/** A row's figures and goals in Markdown, as docs/performance.md has them. */
export function report({ name, work, goals }: Row, figures: Figures[]): string {
  const base = figures[0]!;
  const lines = figures.map((own) => {
    const spread = `${own.milliseconds[0]!.toFixed(0)} to ${own.milliseconds.at(-1)!.toFixed(0)}`;
    const ratio = `${(median(own) / median(base)).toFixed(2)}x`;
    return `| ${[own.name, median(own).toFixed(0), spread, ratio, own.mebibytes?.toFixed(0) ?? ''].join(' | ')} |`;
  });
  return [
    `### \`${name}\`: ${work}`,
    '',
    `| | median of ${base.milliseconds.length}, ms | spread, ms | ratio | peak MiB |`,
    '| --- | --: | --: | --: | --: |',
    ...lines,
    '',
    ...goals.map((goal) => `- ${judge(goal, figures)}`),
    '',
  ].join('\n');
}

function judge({ of, atMost, times }: Goal, figures: Figures[]): string {
  const find = (wanted: string) => figures.find(({ name }) => name === wanted)!;
  const figure = times === undefined ? find(of).mebibytes : median(find(of)) / median(find(times));
  const show = (amount: number) => (times === undefined ? `${amount.toFixed(0)} MiB` : `${amount.toFixed(2)}x`);
  const goal = `${of}, at most ${show(atMost)}${times === undefined ? '' : ` ${times}`}`;
  if (figure === undefined) return `${goal}: not measured, as GNU time is missing`;
  return `${goal}: ${show(figure)}, ${figure <= atMost ? 'met' : '**missed**'}`;
}

function median({ milliseconds }: Figures): number {
  const middle = (milliseconds.length - 1) / 2;
  return (milliseconds[Math.floor(middle)]! + milliseconds[Math.ceil(middle)]!) / 2;
}
