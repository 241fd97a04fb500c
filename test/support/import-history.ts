import { execFileSync } from 'node:child_process';
import type { Sandbox } from './sandbox.ts';

export type ImportedCommit = { message: string; files?: Record<string, string>; tags?: string[] };

/** Adds commits to main with one `git fast-import`, which makes thousands a second, and checks the last one out. */
export function importHistory(box: Sandbox, commits: Iterable<ImportedCommit>): void {
  const data = (text: string) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const stream: string[] = [];
  const tagged: [name: string, mark: number][] = [];
  const start = Number(box.git('log', '-1', '--format=%ct'));
  let mark = 0;
  for (const { message, files = {}, tags = [] } of commits) {
    mark++;
    stream.push(`commit refs/heads/main\nmark :${mark}\ncommitter Test <test@example.invalid> ${start + mark} +0000\n`);
    stream.push(data(message), mark === 1 ? 'from refs/heads/main^0\n' : '');
    for (const [path, content] of Object.entries(files)) stream.push(`M 644 inline ${path}\n${data(content)}`);
    for (const tag of tags) tagged.push([tag, mark]);
  }
  for (const [name, at] of tagged) stream.push(`reset refs/tags/${name}\nfrom :${at}\n`);
  execFileSync('git', ['fast-import', '--quiet'], { cwd: box.project, env: box.env, input: stream.join('') });
  box.git('pack-refs', '--all');
  box.git('reset', '--quiet', '--hard');
}
