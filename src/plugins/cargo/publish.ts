import { setTimeout as sleep } from 'node:timers/promises';
import type { Verdict } from '../../engine/step.ts';
import { sha256Of } from '../../system/file-hash.ts';
import { networkTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { CHECKSUMS_PREFIX, rememberLink } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { mayBeStored, type UploadOutcome, uploadOnce, wasAccepted } from '../kit/upload-once.ts';
import type { CargoContext } from './context.ts';
import { differingFiles } from './crate-contents.ts';
import { goesToCratesIo } from './crates-io.ts';
import { outcomeOf, RECEIPT } from './outcome.ts';
import { dirtyFlag, packForUpload } from './pack.ts';
import { findVersion, publishedEntries } from './registry-index.ts';
import { type CrateRelease, labelOf } from './releases.ts';
import { awaitedSiblings, isPackedAgainstFolders } from './unpublished-siblings.ts';

const POLL_MS = 1000;

export function publishStep(cargoContext: CargoContext, release: CrateRelease): ActionStep {
  const label = labelOf(release);
  const key = `${cargoContext.name}:upload:${release.crate.name}`;
  const registry = (): ReturnType<CargoContext['registryOf']> => cargoContext.registryOf(release);
  const finish = async (context: WorkContext): Promise<string> => {
    const page = `https://crates.io/crates/${release.crate.name}/${release.version}`;
    if (goesToCratesIo(cargoContext, release)) await rememberLink(context, page);
    return `${label} on ${registry().name}`;
  };
  return {
    phase: 'publish',
    part: release.crate.name,
    title: `publish the crate ${release.crate.name}`,
    destination: async () => `${label} to ${registry().name} (${registry().index})`,
    async run(context) {
      await waitForSiblings(cargoContext, release, context);
      await packAgain(cargoContext, release, context);
      const isListed = async (): Promise<boolean> => (await listedChecksum(cargoContext, release)) !== undefined;
      await uploadOnce(context, [{ key, label, isListed }], async () => {
        const outcome = await send(cargoContext, release, context);
        return () => outcome;
      });
      return finish(context);
    },
    hasPublished: async (context) => mayBeStored(context, key),
    async isDone(context): Promise<Verdict> {
      const theirs = await listedChecksum(cargoContext, release);
      if (theirs === undefined && !wasAccepted(context, key)) return { state: 'not-done' };
      // Cargo packs one commit to the same bytes, so a release without a journal can still tell.
      const isOurs =
        theirs === undefined ||
        ownChecksums(cargoContext, release, context).includes(theirs) ||
        (await sha256Of(await packForUpload(cargoContext, release, context))) === theirs;
      if (isOurs) return { state: 'done', summary: await finish(context) };
      return {
        state: 'conflict',
        message: `the registry has a ${label} that this release did not pack`,
        advice: `If it is right as it is, go on with \`foundry resume --skip ${context.mark}\`. If not, abort and release another version.`,
      };
    },
  };
}

async function listedChecksum({ registryOf }: CargoContext, release: CrateRelease): Promise<string | undefined> {
  return findVersion(await publishedEntries(registryOf(release), release.crate.name), release.version)?.sha256;
}

/** Cargo cannot pack a crate until the index shows what it needs. Where it never does, cargo says what is missing. */
async function waitForSiblings(cargoContext: CargoContext, release: CrateRelease, context: WorkContext): Promise<void> {
  const deadline = Date.now() + networkTimeoutMs();
  for (const { sibling } of awaitedSiblings(cargoContext, release)) {
    for (let polls = 0; !(await listedChecksum(cargoContext, sibling)) && Date.now() < deadline; polls++) {
      if (polls === 0)
        context.note(`Waiting for the index to show ${labelOf(sibling)}, which ${release.crate.name} needs.`);
      await sleep(POLL_MS, undefined, { signal: context.signal });
    }
  }
}

/** Makes sure that the upload will hold the files that were inspected, and journals the checksum that it will have. */
async function packAgain(cargoContext: CargoContext, release: CrateRelease, context: WorkContext): Promise<void> {
  const inspected = (await context.artifacts()).find(({ id }) => id === release.crate.name);
  const path = await packForUpload(cargoContext, release, context);
  const checksum = await sha256Of(path);
  const changed = inspected && inspected.sha256 !== checksum ? await differingFiles(inspected.path, path) : [];
  if (changed.length > 0) {
    throw new Problem(
      `${labelOf(release)} would not be the crate that was packed: it differs in ${listSome(changed)}`,
      {
        advice: 'Cargo packs again for the upload. Put these files back as they were, and remove new ones.',
      },
    );
  }
  const known = ownChecksums(cargoContext, release, context);
  if (!known.includes(checksum)) await context.remember(checksumsKey(cargoContext, release), [...known, checksum]);
}

function ownChecksums(cargoContext: CargoContext, release: CrateRelease, context: WorkContext): string[] {
  const { name } = release.crate;
  return [
    ...context.checksums().flatMap(({ id, sha256, earlierSha256 }) => (id === name ? [sha256, ...earlierSha256] : [])),
    ...(context.recall<string[]>(checksumsKey(cargoContext, release)) ?? []),
    // Where a journal from before the pack step has them.
    ...(context.recall<string[]>(`${cargoContext.name}:packed:${name}`) ?? []),
  ];
}

function checksumsKey({ name }: CargoContext, { crate }: CrateRelease): string {
  return `${CHECKSUMS_PREFIX}${name}:${crate.name}`;
}

async function send(cargoContext: CargoContext, release: CrateRelease, context: WorkContext): Promise<UploadOutcome> {
  const registry = cargoContext.registryOf(release);
  const mustVerify = cargoContext.options.verify && (await isPackedAgainstFolders(cargoContext, release));
  const flags = [
    '--registry',
    registry.name,
    ...(mustVerify ? [] : ['--no-verify']),
    ...dirtyFlag(cargoContext, context),
  ];
  const command = cargoContext.cargo('publish', [release], [...flags, '--target-dir', cargoContext.folder]);
  // Cargo would go on to wait for the index to show the crate.
  return outcomeOf(registry, await context.run({ ...command, finishedWhen: RECEIPT }));
}
