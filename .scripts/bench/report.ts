import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../../test/support/sandbox.ts';
import type { Figures } from './measure.ts';
import type { Goal, Row } from './row.ts';

export interface RowResult {
  row: Row;
  /** Node's major version. */
  node: string;
  figures: Figures[];
}

export function formatRow({ row, node, figures }: RowResult): string {
  const base = figures[0]!;
  const columns = [`median of ${base.milliseconds.length}, ms`, 'spread, ms', 'ratio', 'peak MiB'];
  if (row.isRelease) columns.push('git connections', 'registry requests');
  const lines = figures.map((own) => [
    own.name,
    median(own).toFixed(0),
    `${own.milliseconds[0]!.toFixed(0)} to ${own.milliseconds.at(-1)!.toFixed(0)}`,
    `${(median(own) / median(base)).toFixed(2)}x`,
    own.mebibytes?.toFixed(0) ?? '',
    ...(row.isRelease ? [own.traffic.connections, own.traffic.requests] : []),
  ]);
  const table = formatTable([['', ...columns], ['---', ...columns.map(() => '--:')], ...lines]);
  return `### \`${row.name}\`, Node ${node}: ${row.work}\n\n${table}`;
}

export function formatGoals(results: readonly RowResult[]): string {
  const lines = results.flatMap(({ row, node, figures }) =>
    row.goals.map((goal) => [`\`${row.name}\``, node, ...compare(goal, figures)]),
  );
  return formatTable([['row', 'Node', 'of', 'measured', 'limit', 'within it'], Array(6).fill('---'), ...lines]);
}

/** Replaces the last section of docs/performance.md. */
export function writeFigures(markdown: string): void {
  const path = join(checkout, 'docs/performance.md');
  const [method] = readFileSync(path, 'utf8').split('\n## Figures\n');
  writeFileSync(path, `${method}\n## Figures\n\n${markdown}`);
}

function compare({ of, atMost, times }: Goal, figures: Figures[]): string[] {
  const find = (wanted: string) => figures.find(({ name }) => name === wanted)!;
  const figure = times === undefined ? find(of).mebibytes : median(find(of)) / median(find(times));
  const show = (amount: number) => (times === undefined ? `${amount.toFixed(0)} MiB` : `${amount.toFixed(2)}x`);
  const limit = [show(atMost), times].join(' ').trim();
  if (figure === undefined) return [of, 'GNU time is missing', limit, ''];
  return [of, show(figure), limit, figure <= atMost ? 'yes' : '**no**'];
}

function formatTable(lines: readonly (string | number)[][]): string {
  return lines.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

function median({ milliseconds }: Figures): number {
  const middle = (milliseconds.length - 1) / 2;
  return (milliseconds[Math.floor(middle)]! + milliseconds[Math.ceil(middle)]!) / 2;
}
