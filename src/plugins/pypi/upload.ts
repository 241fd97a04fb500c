import type { Verdict } from '../../engine/step.ts';
import type { Finished } from '../../system/command.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { count, withoutEscapes } from '../../system/words.ts';
import { rememberLink } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { mayBeStored, type Rejection, uploadOnce, wasAccepted } from '../kit/upload-once.ts';
import { type Build, builtFile, checksumsOf, ensureBuild, recallBuild, rememberBuild } from './build.ts';
import type { PypiContext } from './context.ts';
import { pageOf } from './repository.ts';
import { listFiles } from './simple-index.ts';

interface Standing {
  missing: string[];
  foreign: string | undefined;
}

// The words of PyPI, Nexus, Artifactory and GitLab.
const EXISTS = /\b409 Conflict|already exist|updating asset|overwrite artifact|already been taken/i;
const TRANSIENT = /Connection(Error| reset| aborted| refused| closed)|timed out|error sending request/i;

export function uploadStep(pypiContext: () => PypiContext): ActionStep {
  const skipped = (): string | undefined =>
    pypiContext().python.whyPrivate && `private (${pypiContext().python.whyPrivate}), so not uploaded`;
  return {
    phase: 'publish',
    title: 'build and upload the Python package',
    async destination() {
      const { python, version, repository, tools } = pypiContext();
      return skipped() ?? `${python.name ?? 'version'} ${version} to ${repository().uploadUrl}, with ${tools.name}`;
    },
    run: async (context) => skipped() ?? buildAndUpload(pypiContext(), context),
    isDone: async (context) => (skipped() ? { state: 'done', summary: skipped() } : askIndex(pypiContext(), context)),
  };
}

async function askIndex(pypiContext: PypiContext, context: WorkContext): Promise<Verdict> {
  const build = recallBuild(pypiContext, context);
  // Nothing is uploaded before the build is journalled, and `run` looks again before each upload.
  if (!build) return { state: 'not-done' };
  const { missing, foreign } = await compare(pypiContext, context, build);
  if (foreign) return { state: 'conflict', ...conflictOver(foreign, context) };
  return missing.length > 0
    ? { state: 'not-done' }
    : { state: 'done', summary: await finish(pypiContext, context, build) };
}

async function buildAndUpload(pypiContext: PypiContext, context: WorkContext): Promise<string> {
  const last = recallBuild(pypiContext, context);
  const hasGoneOut = Object.keys(last?.files ?? {}).some((file) => mayBeStored(context, keyOf(pypiContext, file)));
  const built = await ensureBuild(pypiContext, context, hasGoneOut);
  const build = last ? built : await adoptUploads(pypiContext, context, built);
  const { missing, foreign } = await compare(pypiContext, context, build);
  if (foreign) throw new Problem(conflictOver(foreign, context).message, conflictOver(foreign, context));
  for (const file of missing) {
    await uploadOnce(context, {
      key: keyOf(pypiContext, file),
      label: file,
      send: () => send(pypiContext, context, build, file),
      isListed: async () =>
        (await listFiles(pypiContext.repository(), build.project, pypiContext.version)).some(
          ({ name }) => name === file,
        ),
    });
  }
  return finish(pypiContext, context, build);
}

/** With no journal to go by, one identical file shows that the version's files came from this source. */
async function adoptUploads(pypiContext: PypiContext, context: WorkContext, build: Build): Promise<Build> {
  const listed = await listFiles(pypiContext.repository(), build.project, pypiContext.version);
  const earlier = await Promise.all(listed.map((file) => file.sha256()));
  if (!earlier.some((checksum) => checksumsOf(build).includes(checksum))) return build;
  await rememberBuild(pypiContext, context, { ...build, earlier });
  return { ...build, earlier };
}

async function compare(pypiContext: PypiContext, context: WorkContext, build: Build): Promise<Standing> {
  const listed = await listFiles(pypiContext.repository(), build.project, pypiContext.version);
  const standing: Standing = { missing: [], foreign: undefined };
  for (const name of Object.keys(build.files)) {
    const there = listed.find((file) => file.name.toLowerCase() === name.toLowerCase());
    if (there && !checksumsOf(build).includes(await there.sha256())) standing.foreign ??= name;
    if (!there && !wasAccepted(context, keyOf(pypiContext, name))) standing.missing.push(name);
  }
  return standing;
}

async function send(
  pypiContext: PypiContext,
  context: WorkContext,
  build: Build,
  file: string,
): Promise<Rejection | undefined> {
  const { tools, repository, python } = pypiContext;
  const program = tools.upload(repository(), builtFile(pypiContext, file), context.hasTerminal);
  const finished = await context.run({ ...program, cwd: python.directory, timeoutMs: uploadTimeoutMs() });
  if (finished.exitCode === 0) return undefined;
  const rejection = explain(finished, pypiContext, file);
  if (rejection.kind === 'refused' && rejection.status !== 401 && rejection.status !== 403) {
    await rememberBuild(pypiContext, context, { ...build, isRejected: true });
  }
  return rejection;
}

function explain(
  { exitCode, stdout, stderr }: Finished,
  { tools }: PypiContext,
  file: string,
): Rejection & { status: number } {
  const said = withoutEscapes(`${stdout}\n${stderr}`);
  const [, code, reason = ''] =
    said.match(/(?:HTTPError:|status code) ([45]\d\d)\b ?([A-Za-z ]*?)(?: from |[.:\n]|$)/) ?? [];
  const status = Number(code ?? 0);
  const transient = status === 429 || status >= 500 || (status === 0 && TRANSIENT.test(said));
  const isLogin = status === 401 || status === 403;
  const problem = new Problem(
    status ? `the index answered ${`${status} ${reason}`.trim()} to ${file}` : `${tools.name} exited with ${exitCode}`,
    {
      advice: isLogin
        ? 'Fix the token (TWINE_PASSWORD, UV_PUBLISH_TOKEN or ~/.pypirc); it must be allowed to upload this project.'
        : `Fix the cause that ${tools.name} printed.`,
      transient,
    },
  );
  const isRefusal =
    status === 0 ? /InvalidDistribution|InvalidConfiguration|NonInteractive/.test(said) : status < 500 && !transient;
  return { kind: EXISTS.test(said) ? 'exists' : isRefusal ? 'refused' : 'unclear', problem, status };
}

function conflictOver(file: string, { mark }: WorkContext): { message: string; advice: string } {
  return {
    message: `the index has a ${file} that this release did not build`,
    advice: `If it is right as it is, go on with \`foundry resume --skip ${mark}\`. If not, abort and release another version.`,
  };
}

async function finish(
  { repository, version }: PypiContext,
  context: WorkContext,
  { project, files }: Build,
): Promise<string> {
  const page = pageOf(repository(), project, version);
  if (page) await rememberLink(context, page);
  return `${project} ${version}, ${count(Object.keys(files).length, 'file')} on ${new URL(repository().indexUrl).host}`;
}

function keyOf({ name }: PypiContext, file: string): string {
  return `${name}:upload:${file}`;
}
