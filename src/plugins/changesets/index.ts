import * as v from 'valibot';
import { count, listSome } from '../../system/words.ts';
import type { Plugin } from '../kit/plugin.ts';
import { listWaitingFiles, readChangeFiles } from './change-files.ts';
import { changesetsDetection } from './detect.ts';
import { changeFileEdits } from './edits.ts';
import { newChangeFile } from './new-file.ts';
import { changesetNotes } from './notes.ts';
import { readPrereleaseState, readRules } from './settings.ts';

export const plugin: Plugin = {
  ...changesetsDetection,
  options: v.strictObject({}),
  declaredNotes: (_options, scope) => changesetNotes(scope),
  newChangeFile,
  async changes(_options, { directory }) {
    const state = readPrereleaseState(directory);
    return {
      ...readRules(directory),
      changes: await readChangeFiles(directory),
      prerelease: state && { name: state.tag, isExiting: state.mode === 'exit' },
    };
  },
  async warnIfLeftOut({ directory }) {
    const files = listWaitingFiles(directory);
    if (files.length === 0) return undefined;
    return `This release ignores ${count(files.length, 'change file')}: ${listSome(files)}. To use them, add "changesets" to the config's releaseCommands.`;
  },
  async plan(_options, { project, release }) {
    return {
      steps: [
        {
          phase: 'update-files',
          title: 'remove the released change files',
          async edits(context) {
            // The notes are journalled while their files still exist.
            if (context.recall) for (const target of release.targets) await context.notes(target);
            return changeFileEdits({ ...release, head: release.head, project });
          },
        },
      ],
    };
  },
};
