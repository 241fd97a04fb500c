import { realpathSync } from 'node:fs';
import type { FileEdit } from '../../edits/file-edit.ts';
import { editText, type Replacement, readTextFile, type TextFile } from '../../edits/text-file.ts';
import { pathFrom } from '../../system/paths.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { foundVersion, targetAt } from '../kit/package-place.ts';
import type { Check, FoundVersion, PlanContext, Plugin, Project, Target } from '../kit/plugin.ts';
import { findByKey } from './by-key.ts';
import { describeSpots, findByPattern, type Matches } from './by-pattern.ts';
import { detectFiles } from './detect.ts';
import { type FileEntry, type FilesOptions, filesOptions } from './options.ts';
import { expandPath } from './paths.ts';

interface Place extends Matches {
  file: TextFile;
  target: Target | undefined;
}

export const plugin: Plugin<FilesOptions> = {
  options: filesOptions,
  async detect({ directory }) {
    const files = detectFiles(directory);
    return files.length > 0 ? { files } : undefined;
  },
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
  const { places } = await findPlaces(files, project, () => undefined);
  return places.flatMap(({ file, ours }) =>
    [...new Set(ours.map(({ value }) => value))].flatMap((version) => foundVersion(project, file.path, version)),
  );
}

async function editsOf(entries: readonly FileEntry[], context: PlanContext): Promise<FileEdit[]> {
  const { places, problems } = await findPlaces(entries, context.project, (path) => targetAt(context, path));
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
    const added = ours.map(({ start, end }) => ({ start, end, text: target.version }));
    byFile.set(path, { ...earlier, replacements: earlier.replacements.concat(added) });
  }
  return [...byFile.values()].map(({ file, replacements }) => editText(file, replacements));
}

function leftAloneCheck(entries: readonly FileEntry[], context: PlanContext): Check {
  return {
    title: 'every version that is found is ours',
    phase: 'update-files',
    async run() {
      const { places } = await findPlaces(entries, context.project, (path) => targetAt(context, path));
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

async function findPlaces(
  entries: readonly FileEntry[],
  project: Project,
  targetOf: (path: string) => Target | undefined,
): Promise<{ places: Place[]; problems: Problem[] }> {
  const places: Place[] = [];
  const problems: Problem[] = [];
  const note = (error: unknown): never[] => {
    problems.push(toProblem(error));
    return [];
  };
  for (const entry of entries) {
    for (const path of await expandPath(project, entry.path).catch(note)) {
      places.push(...(await placeIn(path, entry, targetOf(path)).catch(note)));
    }
  }
  return { places, problems };
}

async function placeIn(
  path: string,
  { key, format, pattern = '' }: FileEntry,
  target: Target | undefined,
): Promise<Place[]> {
  const file = readTextFile(path);
  if (!file) throw new Problem(`${path} does not exist.`);
  if (key !== undefined) return [{ file, target, ours: await findByKey(file, key, format), others: [] }];
  const known = [target?.previousVersion ?? [], target?.version ?? []].flat();
  return [{ file, target, ...findByPattern(file, pattern, known) }];
}
