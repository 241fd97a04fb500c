import { once } from '../../../system/once.ts';
import { Problem } from '../../../system/problem.ts';
import type { PackedArtifact, WorkContext } from '../../kit/plugin.ts';
import { refuseDryRunSetting } from '../checks/tools.ts';
import type { NpmContext, Upload } from '../context.ts';
import { prepareUpload } from './prepared-upload.ts';
import { send } from './send.ts';
import { awaitApproval, notYetStaged } from './stage.ts';
import { judge, summarize } from './verdict.ts';

/** Publishes uploads that do not need each other, and gives each one's summary. */
export type Publisher = (context: WorkContext, uploads: readonly Upload[]) => Promise<string[]>;

// How long the registry's list of versions is trusted for choosing a dist-tag.
const LIST_LIFETIME_MS = 15_000;

export function createPublisher(npmContext: NpmContext): Publisher {
  // A higher version may have come out since the checks. All levels are asked about at once, before the first.
  const firstUploadTime = once(() => Date.now() - 1);
  let askedAhead = false;
  return async (context, uploads) => {
    await refuseDryRunSetting(uploads);
    const since = Math.max(firstUploadTime(), Date.now() - LIST_LIFETIME_MS);
    const later = askedAhead ? [] : npmContext.uploads.filter(({ level }) => level > (uploads[0]?.level ?? 0));
    askedAhead = true;
    const [missing] = await Promise.all([
      notYetPublished(npmContext, context, uploads, since),
      Promise.allSettled(later.map(async ({ route }) => (await route()).registry.packument(context.signal))),
    ]);
    const wanted = npmContext.options.stage ? await notYetStaged(npmContext, context, missing) : missing;
    const artifacts = wanted.length > 0 ? await context.artifacts() : [];
    const prepared = [];
    for (const upload of wanted) {
      prepared.push(await prepareUpload(npmContext, context, upload, artifactOf(artifacts, upload).path));
    }
    await send(npmContext, context, prepared);
    if (npmContext.options.stage && missing.length > 0) throw await awaitApproval(npmContext, context, missing);
    return uploads.map((upload) => summarize(npmContext, context, upload));
  };
}

/** Some registries would let an upload replace a version, so theirs is never left to refuse it. */
async function notYetPublished(
  npmContext: NpmContext,
  context: WorkContext,
  uploads: readonly Upload[],
  since: number,
): Promise<Upload[]> {
  const verdicts = await Promise.all(uploads.map((upload) => judge(npmContext, context, upload, since)));
  const conflict = verdicts.find((verdict) => verdict.state === 'conflict');
  if (conflict) throw new Problem(conflict.message, { advice: conflict.advice });
  return uploads.filter((_upload, index) => verdicts[index]?.state === 'not-done');
}

function artifactOf(artifacts: readonly PackedArtifact[], { name }: Upload): PackedArtifact {
  const artifact = artifacts.find(({ id }) => id === name);
  if (artifact) return artifact;
  throw new Problem(`${name} was not packed with this release`, {
    advice: 'Put the config back as it was when the release started, or run `foundry abort`.',
  });
}
