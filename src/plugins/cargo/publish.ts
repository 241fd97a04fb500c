import { join } from 'node:path';
import type { Verdict } from '../../engine/step.ts';
import type { Finished } from '../../system/command.ts';
import { sha256Of } from '../../system/file-hash.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { withoutEscapes } from '../../system/words.ts';
import { releaseCommit, rememberLink } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { type Rejection, uploadOnce, wasAccepted } from '../kit/upload-once.ts';
import type { CargoContext } from './context.ts';
import { CRATES_IO, loginAdvice } from './registry.ts';
import { publishedChecksum } from './registry-index.ts';
import type { Crate } from './workspace.ts';

// curl's codes for a connection that failed, timed out or broke.
const BROKEN_CONNECTION = /\[(7|18|28|35|52|55|56)\]/;

export function publishStep(cargoContext: CargoContext, crate: Crate): ActionStep {
  const { version, registryOf } = cargoContext;
  const label = `${crate.name} ${version}`;
  const uploadKey = `${cargoContext.name}:upload:${crate.name}`;
  const lookUp = (): Promise<string | undefined> => publishedChecksum(registryOf(crate), crate.name, version);
  const finish = async (context: WorkContext): Promise<string> => {
    const { name } = registryOf(crate);
    if (name === CRATES_IO) await rememberLink(context, `https://crates.io/crates/${crate.name}/${version}`);
    return `${label} on ${name}`;
  };
  return {
    phase: 'publish',
    part: crate.name,
    title: `publish the crate ${crate.name}`,
    destination: async () => `${label} to ${registryOf(crate).name} (${registryOf(crate).index})`,
    async run(context) {
      await pack(cargoContext, crate, context);
      await uploadOnce(context, {
        key: uploadKey,
        label,
        send: () => send(cargoContext, crate, context),
        isListed: async () => (await lookUp()) !== undefined,
      });
      return finish(context);
    },
    async isDone(context): Promise<Verdict> {
      const theirs = await lookUp();
      if (theirs === undefined && !wasAccepted(context, uploadKey)) return { state: 'not-done' };
      // Cargo packs one commit to the same bytes, so a release without a journal can still tell.
      const isOurs =
        theirs === undefined ||
        packedChecksums(cargoContext, crate, context).includes(theirs) ||
        (await pack(cargoContext, crate, context)) === theirs;
      if (isOurs) return { state: 'done', summary: await finish(context) };
      return {
        state: 'conflict',
        message: `the registry has a ${label} that this release did not pack`,
        advice: `If it is right as it is, go on with \`foundry resume --skip ${context.mark}\`. If not, abort and release another version.`,
      };
    },
  };
}

/** Journals the checksum that the upload will have, so that it can be told from someone else's. */
async function pack(cargoContext: CargoContext, crate: Crate, context: WorkContext): Promise<string> {
  const args = ['--quiet', '--no-verify', '--target-dir', cargoContext.folder, ...dirtyFlag(cargoContext, context)];
  const finished = await context.run(
    { ...cargoContext.cargo('package', crate, args), timeoutMs: uploadTimeoutMs() },
    { shownAs: false },
  );
  if (finished.exitCode !== 0) throw explain(cargoContext, crate, finished).problem;
  const checksum = await sha256Of(join(cargoContext.folder, 'package', `${crate.name}-${cargoContext.version}.crate`));
  await context.remember(`${cargoContext.name}:packed:${crate.name}`, [
    ...new Set([...packedChecksums(cargoContext, crate, context), checksum]),
  ]);
  return checksum;
}

function packedChecksums({ name }: CargoContext, crate: Crate, context: WorkContext): string[] {
  return context.recall<string[]>(`${name}:packed:${crate.name}`) ?? [];
}

async function send(cargoContext: CargoContext, crate: Crate, context: WorkContext): Promise<Rejection | undefined> {
  const args = [...(cargoContext.options.verify ? [] : ['--no-verify']), ...dirtyFlag(cargoContext, context)];
  const finished = await context.run({ ...cargoContext.cargo('publish', crate, args), timeoutMs: uploadTimeoutMs() });
  return finished.exitCode === 0 ? undefined : explain(cargoContext, crate, finished);
}

/** Without a release commit, the new version itself is an uncommitted edit. */
function dirtyFlag({ options, project }: CargoContext, context: WorkContext): string[] {
  return options.allowDirty || (project.repository && releaseCommit(context) === undefined) ? ['--allow-dirty'] : [];
}

function explain({ registryOf }: CargoContext, crate: Crate, { exitCode, stderr }: Finished): Rejection {
  const said = withoutEscapes(stderr);
  const error = said.slice(Math.max(0, said.lastIndexOf('\nerror')));
  const status = Number(error.match(/(?:\(status|got) ([45]\d\d)\b/)?.[1] ?? 0);
  const transient = status === 429 || status >= 500 || BROKEN_CONNECTION.test(error);
  const cause = (error.split('Caused by:').at(-1) ?? '')
    .trim()
    .split('\n')[0]
    ?.replace(/^error: /, '');
  const problem = new Problem(`cargo exited with ${exitCode}${cause ? `: ${cause}` : ''}`, {
    advice: status === 401 || status === 403 ? loginAdvice(registryOf(crate)) : 'Fix the cause that cargo printed.',
    transient,
  });
  if (/already (exists|uploaded)/.test(error)) return { kind: 'exists', problem };
  return { kind: status >= 400 && status < 500 ? 'refused' : 'unclear', problem };
}
