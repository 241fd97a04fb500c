import { structuredPatch } from 'diff';
import type { FileEdit } from './file-edit.ts';
import { decodeTextFile } from './text-file.ts';

/** The edit as the hunks of a unified diff. */
export function diffEdit({ path, before, after }: FileEdit): string {
  const textOf = (bytes: Buffer | undefined): string => (bytes ? decodeTextFile(path, bytes).text : '');
  const { hunks } = structuredPatch(path, path, textOf(before), textOf(after), '', '', { context: 2 });
  return hunks
    .flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
      ...lines,
    ])
    .join('\n');
}
