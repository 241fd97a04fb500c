import type { Verdict } from '../../../engine/step.ts';
import { mayHaveRunElsewhere, releaseCommit } from '../../kit/facts.ts';
import type { ArtifactChecksum, WorkContext } from '../../kit/plugin.ts';
import type { PublishedVersion } from '../client/registry.ts';
import type { NpmContext, Upload } from '../context.ts';
import { factsOf } from './facts.ts';

/** Whether the registry has our upload, someone else's, or none. What it has accepted is done, shown or not. */
export async function judge(
  npmContext: NpmContext,
  context: WorkContext,
  upload: Upload,
  since?: number,
): Promise<Verdict> {
  const done: Verdict = { state: 'done', summary: summarize(npmContext, context, upload) };
  if (factsOf(npmContext, context, upload).state === 'accepted') return done;
  const { registry } = await upload.route();
  const published = (await registry.packument(context.signal, since))?.versions[upload.version];
  if (!published) return { state: 'not-done' };
  if (await isOurs(npmContext, context, upload, published)) return done;
  const origin = published.gitHead ? `was made from commit ${published.gitHead.slice(0, 7)}` : 'has other contents';
  return {
    state: 'conflict',
    message: `conflict: ${upload.id} is on the registry, but it is not this release's: it ${origin}`,
    advice: `A published version cannot be replaced. Run \`foundry abort\` and release another one, or accept theirs with \`${skipCommand(npmContext, [upload])}\`.`,
  };
}

/** An upload that got no answer may be on the registry, although that does not show it. */
export async function mayBePublic(npmContext: NpmContext, context: WorkContext, upload: Upload): Promise<boolean> {
  const { state = 'refused' } = factsOf(npmContext, context, upload);
  if (state !== 'refused' || mayHaveRunElsewhere(context)) return true;
  return (await judge(npmContext, context, upload)).state === 'done';
}

export function summarize(npmContext: NpmContext, context: WorkContext, upload: Upload): string {
  const { distTag } = factsOf(npmContext, context, upload);
  return `published ${upload.id}${distTag ? ` as ${distTag}` : ''}`;
}

export function skipCommand({ plan, options }: NpmContext, uploads: readonly Upload[]): string {
  const marks = uploads.map(({ name }) => `publish:${plan.name}${options.workspaces ? `:${name}` : ''}`);
  return `foundry resume ${marks.map((mark) => `--skip ${mark}`).join(' ')}`;
}

/** The commit that the packages come from. */
export async function sourceCommit({ plan }: NpmContext, context: WorkContext): Promise<string | undefined> {
  return releaseCommit(context) ?? (await plan.project.repository?.git.commitOf('HEAD'));
}

async function isOurs(
  npmContext: NpmContext,
  context: WorkContext,
  upload: Upload,
  published: PublishedVersion,
): Promise<boolean> {
  const { gitHead, dist } = published;
  if (dist?.shasum && factsOf(npmContext, context, upload).shasums?.includes(dist.shasum)) return true;
  if (gitHead && gitHead === (await sourceCommit(npmContext, context))) return true;
  const isThisPackage = ({ id }: ArtifactChecksum): boolean => id === upload.name;
  // An upload that was tried before packing was a step of its own has no checksums, so it is packed to compare.
  const wasTried = factsOf(npmContext, context, upload).state !== undefined;
  const ours =
    context.checksums().find(isThisPackage) ?? (wasTried ? (await context.artifacts()).find(isThisPackage) : undefined);
  // A registry lists no SHA-256, so its copy is fetched and hashed.
  const bytes = ours && (await (await upload.route()).registry.download(published, context.signal));
  if (!ours || !bytes) return false;
  const { digestOf } = await import('../client/tarball.ts');
  return [ours.sha256, ...ours.earlierSha256].includes(digestOf(bytes, 'sha256'));
}
