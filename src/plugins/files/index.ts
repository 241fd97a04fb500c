import { realpathSync } from 'node:fs';
import type { FileEdit } from '../../edits/file-edit.ts';
import { editText, type Replacement, type TextFile } from '../../edits/text-file.ts';
import { pathFrom } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { foundVersion } from '../kit/package-place.ts';
import type { Check, FoundVersion, PlanContext, Plugin, Project } from '../kit/plugin.ts';
import { describeSpots } from './by-pattern.ts';
import { filesDetection } from './detect.ts';
import { type FileEntry, type FilesOptions, filesOptions } from './options.ts';
import { findCurrentPlaces, findReleasePlaces } from './places.ts';
import { spellFor } from './spelling.ts';

export const plugin: Plugin<FilesOptions> = {
  options: filesOptions,
  ...filesDetection,
  currentVersions,
  plan: async ({ files }, context) => ({
    checks: [leftAloneCheck(files, context)],
    steps: [
      {
        phase: 'update-files',
        title: `set the version in ${listSome([...new Set(files.map(({ path }) => path))])}`,
        edits: () => editsOf(files, context),
      },
    ],
  }),
};

async function currentVersions({ files }: FilesOptions, project: Project): Promise<FoundVersion[]> {
  // What is wrong with a file is for the checks to say, beside all else.
  const { places } = await findCurrentPlaces(
    files.filter((entry) => entry.baseline !== false && entry.prereleases !== false && entry.package === undefined),
    project,
  );
  return places.flatMap(({ file, ours }) =>
    [...new Set(ours.flatMap(({ value, template }) => (template ? [] : value)))].flatMap((version) =>
      foundVersion(project, file.path, version),
    ),
  );
}

async function editsOf(entries: readonly FileEntry[], context: PlanContext): Promise<FileEdit[]> {
  const { places, problems } = await findReleasePlaces(entries, context);
  if (problems.length > 0) {
    const advice = [...new Set(problems.flatMap((problem) => problem.advice ?? []))].join('\n');
    throw new Problem([...new Set(problems.map(({ message }) => message))].join('\n'), { advice });
  }
  // Several entries, and symlinks, may lead to one file.
  const byFile = new Map<string, { file: TextFile; replacements: Replacement[] }>();
  for (const { file, ours, target } of places) {
    if (!target) continue;
    const path = realpathSync(file.path);
    const earlier = byFile.get(path) ?? { file, replacements: [] };
    const added = ours.map((spot) => ({
      start: spot.start,
      end: spot.end,
      text: spellFor(path, spot, target.version),
    }));
    byFile.set(path, { ...earlier, replacements: earlier.replacements.concat(added) });
  }
  return [...byFile.values()].map(({ file, replacements }) => editText(file, replacements));
}

function leftAloneCheck(entries: readonly FileEntry[], context: PlanContext): Check {
  return {
    title: 'every version that is found is ours',
    phase: 'update-files',
    async run() {
      const { places } = await findReleasePlaces(entries, context);
      const warnings = places.flatMap(({ file, ours, others, target }) => {
        const path = pathFrom(context.project.directory, file.path);
        if (!target) return [`${path} is in none of the released packages, and stays`];
        return others.length === 0
          ? []
          : [`${path}: changing ${describeSpots(file, ours)}, not ${describeSpots(file, others)}`];
      });
      return warnings.length === 0 ? undefined : { warning: warnings.join('; ') };
    },
  };
}
