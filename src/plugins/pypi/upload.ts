import type { Batch, Verdict } from '../../engine/step.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { count } from '../../system/words.ts';
import { rememberLink } from '../kit/facts.ts';
import type { ActionStep, PackedArtifact, WorkContext } from '../kit/plugin.ts';
import { mayBeStored, type Upload, uploadOnce } from '../kit/upload-once.ts';
import type { PypiContext } from './context.ts';
import { outcomesOf } from './outcome.ts';
import { labelOf, type PythonRelease } from './releases.ts';
import { pageOf } from './repository.ts';
import { listFiles } from './simple-index.ts';
import { compareWithIndex, filesOf, type UploadState, uploadKey } from './upload-state.ts';

type FileUpload = Upload & Pick<PackedArtifact, 'path'>;

export function uploadSteps(pypiContext: PypiContext): ActionStep[] {
  const { workspace, releases, uploads } = pypiContext;
  if (!workspace)
    return releases.map((release) =>
      release.python.whyPrivate ? skipPrivate(release) : uploadStep(pypiContext, release),
    );
  const batch: Batch<WorkContext> = {
    run: (marks, context) =>
      upload(
        pypiContext,
        marks.flatMap((mark) => uploads.filter(({ python }) => mark.endsWith(`:${python.name}`))),
        context,
      ),
  };
  return uploads.map((release) => ({ ...uploadStep(pypiContext, release), part: release.python.name, batch }));
}

function skipPrivate({ python }: PythonRelease): ActionStep {
  const summary = `private (${python.whyPrivate}), so not uploaded`;
  return {
    phase: 'publish',
    title: 'upload the Python package',
    destination: async () => summary,
    run: async () => summary,
    isDone: async () => ({ state: 'done', summary }),
    hasPublished: async () => false,
  };
}

function uploadStep(pypiContext: PypiContext, release: PythonRelease): ActionStep {
  const { repository, tools, workspace } = pypiContext;
  return {
    phase: 'publish',
    title: `upload the Python package${workspace ? ` ${release.python.name}` : ''}`,
    destination: async () => `${labelOf(release)} to ${repository().uploadUrl}, with ${tools.name}`,
    run: async (context) => (await upload(pypiContext, [release], context))[0],
    hasPublished: async (context) =>
      filesOf(pypiContext, release, context).some((file) => mayBeStored(context, uploadKey(pypiContext, file))),
    async isDone(context): Promise<Verdict> {
      // Nothing is uploaded before the packing is journalled, and `run` looks again before it uploads.
      const state = await compareWithIndex(pypiContext, release, context);
      if (state?.foreign) return { state: 'conflict', ...conflictOver(state.foreign, context) };
      if (!state || state.missing.length > 0) return { state: 'not-done' };
      return { state: 'done', summary: await finish(pypiContext, release, state, context) };
    },
  };
}

async function upload(
  pypiContext: PypiContext,
  releases: readonly PythonRelease[],
  context: WorkContext,
): Promise<string[]> {
  const artifacts = await context.artifacts();
  const files: FileUpload[] = [];
  const states: [PythonRelease, UploadState][] = [];
  for (const release of releases) {
    const state = await compareWithIndex(pypiContext, release, context);
    if (!state) throw new Problem(`nothing was packed for ${labelOf(release)}`);
    if (state.foreign)
      throw new Problem(conflictOver(state.foreign, context).message, conflictOver(state.foreign, context));
    states.push([release, state]);
    for (const { id, path } of artifacts.filter((artifact) => state.missing.includes(artifact.id))) {
      const isListed = async (): Promise<boolean> =>
        (await listFiles(pypiContext.repository(), state.project, release.version)).some(({ name }) => name === id);
      files.push({ key: uploadKey(pypiContext, id), label: id, path, isListed });
    }
  }
  // Without a password, each process would ask the user again, or use the job's ID token, which PyPI takes once.
  const groups = pypiContext.repository().password ? files.map((file) => [file]) : [files];
  for (let left of groups) {
    while (left.length > 0) left = await send(pypiContext, left, context);
  }
  const summaries: string[] = [];
  for (const [release, state] of states) summaries.push(await finish(pypiContext, release, state, context));
  return summaries;
}

/** Gives the files that the tool did not get to. */
function send(
  { tools, repository, directory }: PypiContext,
  files: readonly FileUpload[],
  context: WorkContext,
): Promise<FileUpload[]> {
  return uploadOnce(context, files, async () => {
    const program = tools.upload(
      repository(),
      files.map(({ path }) => path),
      context.hasTerminal,
    );
    const finished = await context.run({ ...program, cwd: directory, timeoutMs: uploadTimeoutMs() });
    const outcomeOf = outcomesOf(
      tools.name,
      files.map(({ label }) => label),
      finished,
    );
    return ({ label }) => outcomeOf(label);
  });
}

function conflictOver(file: string, { mark }: WorkContext): { message: string; advice: string } {
  return {
    message: `the index has a ${file} that this release did not build`,
    advice: `If it is right as it is, go on with \`foundry resume --skip ${mark}\`. If not, abort and release another version.`,
  };
}

async function finish(
  { repository }: PypiContext,
  { version }: PythonRelease,
  { project, files }: UploadState,
  context: WorkContext,
): Promise<string> {
  const page = pageOf(repository(), project, version);
  if (page) await rememberLink(context, page);
  return `${project} ${version}, ${count(files.length, 'file')} on ${new URL(repository().indexUrl).host}`;
}
