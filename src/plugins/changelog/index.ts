import { resolve } from 'node:path';
import type { FileEdit } from '../../edits/file-edit.ts';
import { editText } from '../../edits/text-file.ts';
import { linksFor } from '../../notes/links.ts';
import type { Plugin } from '../kit/plugin.ts';
import { changelogPath, findChangelog, readChangelog } from './file.ts';
import { insertSection, type NewSection } from './insert.ts';
import { changelogNotes } from './notes.ts';
import { type ChangelogOptions, changelogOptions } from './options.ts';

const TITLE = '# Changelog\n';

export const plugin: Plugin<ChangelogOptions> = {
  options: changelogOptions,
  needsHistory: true,
  detect: async ({ directory }) => (findChangelog(directory) ? {} : undefined),
  notesWriter(options, scope) {
    const write = changelogNotes(options, scope.project.directory, {
      ...scope,
      repository: scope.project.repository,
      remoteUrl: scope.project.remote?.url,
    });
    return (target, { run, commitsOnly }) =>
      write(target, { commitsOnly, run: run && ((command, line) => run(command, { quiet: true, shownAs: line })) });
  },
  async plan(options, { project: { directory, remote }, release: { targets, date } }) {
    const links = linksFor(remote?.url);
    return {
      steps: [
        {
          phase: 'update-files',
          title: options.file === false ? 'write the release notes' : 'add the release notes to the changelog',
          async edits(context) {
            const edits: FileEdit[] = [];
            for (const target of targets) {
              const { version, tag, previousTag } = target;
              const notes = await context.notes(target);
              const path = changelogPath(options, resolve(directory, target.directory));
              const comparison = tag && previousTag && links?.comparison(previousTag, tag);
              if (path) edits.push(editChangelog(path, { version, date, notes, comparison }));
            }
            return edits;
          },
        },
      ],
    };
  },
};

function editChangelog(path: string, section: NewSection): FileEdit {
  const file = readChangelog(path);
  if (!file) {
    return { path, before: undefined, after: Buffer.from(TITLE + insertSection(TITLE, section)[0]?.text) };
  }
  // A file that is not Unicode takes the letters that it lacks as character references.
  const notes =
    file.encoding === 'latin1'
      ? section.notes.replace(/[\u0100-\u{10ffff}]/gu, (letter) => `&#${letter.codePointAt(0)};`)
      : section.notes;
  return editText(file, insertSection(file.text, { ...section, notes }));
}
