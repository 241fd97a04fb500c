import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Check, Plugin } from '../kit/plugin.ts';
import { changelogDetection } from './detect.ts';
import { isFilled } from './document/written.ts';
import { changelogEdits } from './edits.ts';
import { readChangelog } from './file.ts';
import { changelogNotes } from './notes.ts';
import { type ChangelogOptions, changelogOptions } from './options.ts';
import { placesOf } from './places.ts';
import { findTowncrier } from './towncrier/build.ts';

export const plugin: Plugin<ChangelogOptions> = {
  options: changelogOptions,
  needsHistory: true,
  ...changelogDetection,
  notesWriter: changelogNotes,
  async hasUnreleasedNotes(options, project, directory) {
    const [place] = await placesOf({ ...options, packages: undefined }, join(project.directory, directory), {
      directory: '.',
    });
    if (!place || !existsSync(place.path)) return false;
    const file = readChangelog(place.path);
    return (
      Boolean(place.towncrier?.fragments.length) ||
      file.sections.some((section) => section.version === undefined && isFilled(file, section))
    );
  },
  async plan(options, context) {
    const { project, release } = context;
    const places = await Promise.all(release.targets.map((target) => placesOf(options, project.directory, target)));
    const towncrier = places.flat().find((place) => place.towncrier?.fragments.length)?.towncrier;
    const checks: Check[] = towncrier
      ? [
          {
            title: 'towncrier is installed',
            phase: 'update-files',
            run: async () => findTowncrier(towncrier, project.directory),
          },
        ]
      : [];
    return {
      checks,
      steps: [
        {
          phase: 'update-files',
          title: options.file === false ? 'write the release notes' : 'add the release notes to the changelog',
          edits: (editing) => changelogEdits(options, context, editing),
        },
      ],
    };
  },
};
