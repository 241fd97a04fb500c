import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent } from '../../../system/atomic-file.ts';
import { storeFile, workFolder } from '../../journal/folder.ts';
import type { PlannedStep } from '../../plan/planned-step.ts';
import type { ReleaseRun } from '../release-run.ts';
import { sourcesOf } from './untracked-files.ts';

/** By absolute path: how the file was left, and the steps that wrote it. It stays on the machine that has the files. */
type BuildOutput = Record<string, { signature: string; marks: string[] }>;

// A file system's clock is coarser than ours.
const CLOCK_SLACK_MS = 20;

/** Runs a line of the user's, and notes the untracked files that it wrote and that a later step would pack. */
export async function recordingBuildOutput<Result>(
  run: ReleaseRun,
  step: PlannedStep,
  work: () => Promise<Result>,
): Promise<Result> {
  const { session, plan, commands } = run;
  const { repository } = session.project;
  const packings = plan.steps.slice(plan.steps.indexOf(step)).flatMap(({ packing }) => packing ?? []);
  const began = Date.now() - CLOCK_SLACK_MS;
  const result = await work();
  if (!repository || packings.length === 0) return result;
  const listing = await repository.git.output([
    'ls-files',
    '-z',
    '--others',
    '--full-name',
    '--exclude=node_modules',
    '--',
    ':/',
  ]);
  const written = listing
    .split('\0')
    .filter(Boolean)
    .map((path) => join(repository.root, path))
    .filter((path) => (lstatSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0) >= began);
  // Where an entry cannot tell what it would pack, any file may be.
  const previews = await Promise.all(
    (written.length > 0 ? packings : []).map(({ preview }) =>
      preview?.({ run: (command) => commands.runQuietly(command) }).catch(() => undefined),
    ),
  );
  const packed = new Set(
    previews.flatMap((packages) => packages?.flatMap(sourcesOf) ?? []).map(({ source }) => source),
  );
  const mayBePacked = (path: string): boolean =>
    packed.has(path) || (previews.includes(undefined) && step.phase === 'update-files');
  const output = readBuildOutput(run);
  for (const [path, { marks }] of Object.entries(output)) {
    // Written again or removed by this step, which is no change from outside.
    if (marks.includes(step.mark) || !signatureOf(path)) delete output[path];
  }
  for (const path of written.filter(mayBePacked))
    output[path] = { signature: signatureOf(path), marks: [...(output[path]?.marks ?? []), step.mark] };
  storeFile(outputFile(run), JSON.stringify(output));
  return result;
}

/** The finished steps whose output has changed or gone, with those after them that built on it, and one such file. */
export function findChangedBuildOutput(run: ReleaseRun): { steps: PlannedStep[]; paths: string[] } {
  const output = Object.entries(readBuildOutput(run));
  const changed = output.filter(([path, { signature }]) => signatureOf(path) !== signature);
  const marksOf = (entries: typeof output): Set<string> => new Set(entries.flatMap(([, { marks }]) => marks));
  const [stale, building] = [marksOf(changed), marksOf(output)];
  const first = run.plan.steps.findIndex(({ mark }) => stale.has(mark));
  const steps = first < 0 ? [] : run.plan.steps.slice(first).filter(({ mark }) => building.has(mark));
  return {
    steps: steps.filter(({ mark }) => run.progress.of(mark).state === 'done'),
    paths: changed.map(([path]) => path),
  };
}

/** The steps that have written something that is packed. */
export function stepsWithBuildOutput(run: ReleaseRun): PlannedStep[] {
  const marks = new Set(Object.values(readBuildOutput(run)).flatMap((file) => file.marks));
  return run.plan.steps.filter(({ mark }) => marks.has(mark));
}

function readBuildOutput(run: ReleaseRun): BuildOutput {
  return JSON.parse(readFileIfPresent(outputFile(run))?.toString() ?? '{}');
}

function signatureOf(path: string): string {
  const stats = lstatSync(path, { throwIfNoEntry: false, bigint: true });
  return stats ? `${stats.size} ${stats.ctimeNs}` : '';
}

function outputFile({ session }: ReleaseRun): string {
  return join(workFolder(session.folder), 'build-output.json');
}
