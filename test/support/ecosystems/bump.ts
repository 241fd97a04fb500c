import * as v from 'valibot';
import { expect } from 'vitest';
import type { FileEdit } from '../../../src/edits/file-edit.ts';
import type { Plugin, Project } from '../../../src/plugins/kit/plugin.ts';
import { Problem } from '../../../src/system/problem.ts';
import type { Files } from '../sandbox.ts';
import { sandbox } from '../testing.ts';

export function projectIn(directory: string): Project {
  return { directory, repository: undefined, remote: undefined };
}

/** The edits that a plugin would make for a release, without the executable around it. */
export async function plannedEdits(
  plugin: Plugin,
  directory: string,
  options: object,
  version: string,
  previousVersion?: string,
): Promise<FileEdit[]> {
  const release = { version, message: '', date: '2026-01-01', targets: [{ directory: '.', version, previousVersion }] };
  const context = { project: projectIn(directory), release, name: 'entry', folder: directory, otp: undefined };
  const { steps } = await plugin.plan(v.parse(plugin.options, options), context);
  const edits = steps.map((step) => ('edits' in step ? step.edits({ notes: async () => '' }) : []));
  return (await Promise.all(edits)).flat();
}

/**
 * Splits files that mark each version as `«old→new»` into what they are before and after a release.
 * A file without a mark is expected to stay.
 */
export function beforeAndAfter(marked: string): [before: string, after: string] {
  return [marked.replace(/«(.*?)→.*?»/g, '$1'), marked.replace(/«.*?→(.*?)»/g, '$1')];
}

/** Asserts that the release changes the marked text and no other byte, and that doing it again changes nothing. */
export async function expectBump(
  plugin: Plugin,
  marked: Record<string, string>,
  { options = {}, version = '1.1.0', previous = '1.0.0' } = {},
): Promise<void> {
  const side = (index: 0 | 1): Record<string, string> =>
    Object.fromEntries(Object.entries(marked).map(([path, text]) => [path, beforeAndAfter(text)[index]]));
  const box = await sandbox(side(0));
  for (const _round of ['first', 'again']) {
    for (const { path, after } of await plannedEdits(plugin, box.project, options, version, previous))
      box.write({ [path]: after });
    expect(Object.fromEntries(Object.keys(marked).map((path) => [path, box.read(path)]))).toEqual(side(1));
  }
}

/** The message and advice with which the edits are refused. */
export async function refusalOf(plugin: Plugin, files: Files, options = {}, version = '1.1.0'): Promise<string> {
  const box = await sandbox(files);
  const outcome: unknown = await plannedEdits(plugin, box.project, options, version, '1.0.0').catch((error) => error);
  if (!(outcome instanceof Problem)) throw outcome instanceof Error ? outcome : new Error('It was not refused');
  return `${outcome.message} ${outcome.advice}`.replaceAll(`${box.project}/`, '');
}
