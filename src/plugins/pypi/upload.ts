import type { Verdict } from '../../engine/step.ts';
import type { Finished } from '../../system/command.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { count, withoutEscapes } from '../../system/words.ts';
import { rememberLink } from '../facts.ts';
import type { ActionStep, WorkContext } from '../plugin.ts';
import { mayBeStored, type Rejection, uploadOnce, wasAccepted } from '../upload-once.ts';
import { type Build, builtFile, checksumsOf, ensureBuild, recallBuild, rememberBuild } from './build.ts';
import { pageOf } from './repository.ts';
import type { Scene } from './scene.ts';
import { listFiles } from './simple-index.ts';

interface Standing {
  missing: string[];
  foreign: string | undefined;
}

// The words of PyPI, Nexus, Artifactory and GitLab.
const EXISTS = /\b409 Conflict|already exist|updating asset|overwrite artifact|already been taken/i;
const PASSING = /Connection(Error| reset| aborted| refused| closed)|timed out|error sending request/i;

export function uploadStep(scene: () => Scene): ActionStep {
  const skipped = (): string | undefined =>
    scene().python.whyPrivate && `private (${scene().python.whyPrivate}), so not uploaded`;
  return {
    phase: 'publish',
    title: 'build and upload the Python package',
    async destination() {
      const { python, version, repository, tools } = scene();
      return skipped() ?? `${python.name ?? 'version'} ${version} to ${repository().uploadUrl}, with ${tools.name}`;
    },
    run: async (context) => skipped() ?? buildAndUpload(scene(), context),
    isDone: async (context) => (skipped() ? { state: 'done', summary: skipped() } : askIndex(scene(), context)),
  };
}

async function askIndex(scene: Scene, context: WorkContext): Promise<Verdict> {
  const build = recallBuild(scene, context);
  // Nothing is uploaded before the build is journalled, and `run` looks again before each upload.
  if (!build) return { state: 'not-done' };
  const { missing, foreign } = await compare(scene, context, build);
  if (foreign) return { state: 'conflict', ...conflictOver(foreign, context) };
  return missing.length > 0 ? { state: 'not-done' } : { state: 'done', summary: await finish(scene, context, build) };
}

async function buildAndUpload(scene: Scene, context: WorkContext): Promise<string> {
  const last = recallBuild(scene, context);
  const hasGoneOut = Object.keys(last?.files ?? {}).some((file) => mayBeStored(context, keyOf(scene, file)));
  const built = await ensureBuild(scene, context, hasGoneOut);
  const build = last ? built : await adoptUploads(scene, context, built);
  const { missing, foreign } = await compare(scene, context, build);
  if (foreign) throw new Problem(conflictOver(foreign, context).message, conflictOver(foreign, context));
  for (const file of missing) {
    await uploadOnce(context, {
      key: keyOf(scene, file),
      label: file,
      send: () => send(scene, context, build, file),
      isListed: async () =>
        (await listFiles(scene.repository(), build.project, scene.version)).some(({ name }) => name === file),
    });
  }
  return finish(scene, context, build);
}

/** With no journal to go by, one identical file shows that the version's files came from this source. */
async function adoptUploads(scene: Scene, context: WorkContext, build: Build): Promise<Build> {
  const listed = await listFiles(scene.repository(), build.project, scene.version);
  const earlier = await Promise.all(listed.map((file) => file.sha256()));
  if (!earlier.some((checksum) => checksumsOf(build).includes(checksum))) return build;
  await rememberBuild(scene, context, { ...build, earlier });
  return { ...build, earlier };
}

async function compare(scene: Scene, context: WorkContext, build: Build): Promise<Standing> {
  const listed = await listFiles(scene.repository(), build.project, scene.version);
  const standing: Standing = { missing: [], foreign: undefined };
  for (const name of Object.keys(build.files)) {
    const there = listed.find((file) => file.name.toLowerCase() === name.toLowerCase());
    if (there && !checksumsOf(build).includes(await there.sha256())) standing.foreign ??= name;
    if (!there && !wasAccepted(context, keyOf(scene, name))) standing.missing.push(name);
  }
  return standing;
}

async function send(scene: Scene, context: WorkContext, build: Build, file: string): Promise<Rejection | undefined> {
  const { tools, repository, python } = scene;
  const program = tools.upload(repository(), builtFile(scene, file), context.hasTerminal);
  const finished = await context.run({ ...program, cwd: python.directory, timeoutMs: uploadTimeoutMs() });
  if (finished.exitCode === 0) return undefined;
  const rejection = explain(finished, scene, file);
  if (rejection.kind === 'refused' && rejection.status !== 401 && rejection.status !== 403) {
    await rememberBuild(scene, context, { ...build, isRejected: true });
  }
  return rejection;
}

function explain(
  { exitCode, stdout, stderr }: Finished,
  { tools }: Scene,
  file: string,
): Rejection & { status: number } {
  const said = withoutEscapes(`${stdout}\n${stderr}`);
  const [, code, reason = ''] =
    said.match(/(?:HTTPError:|status code) ([45]\d\d)\b ?([A-Za-z ]*?)(?: from |[.:\n]|$)/) ?? [];
  const status = Number(code ?? 0);
  const passing = status === 429 || status >= 500 || (status === 0 && PASSING.test(said));
  const isLogin = status === 401 || status === 403;
  const problem = new Problem(
    status ? `the index answered ${`${status} ${reason}`.trim()} to ${file}` : `${tools.name} exited with ${exitCode}`,
    {
      advice: isLogin
        ? 'Mend the token (TWINE_PASSWORD, UV_PUBLISH_TOKEN or ~/.pypirc); it must be allowed to upload this project.'
        : `Mend the cause that ${tools.name} printed.`,
      passing,
    },
  );
  const isRefusal =
    status === 0 ? /InvalidDistribution|InvalidConfiguration|NonInteractive/.test(said) : status < 500 && !passing;
  return { kind: EXISTS.test(said) ? 'exists' : isRefusal ? 'refused' : 'unclear', problem, status };
}

function conflictOver(file: string, { mark }: WorkContext): { message: string; advice: string } {
  return {
    message: `the index has a ${file} that this release did not build`,
    advice: `If it is right as it is, go on with \`foundry resume --skip ${mark}\`. If not, abort and release another version.`,
  };
}

async function finish(
  { repository, version }: Scene,
  context: WorkContext,
  { project, files }: Build,
): Promise<string> {
  const page = pageOf(repository(), project, version);
  if (page) await rememberLink(context, page);
  return `${project} ${version}, ${count(Object.keys(files).length, 'file')} on ${new URL(repository().indexUrl).host}`;
}

function keyOf({ name }: Scene, file: string): string {
  return `${name}:upload:${file}`;
}
