import gt from 'semver/functions/gt.js';
import valid from 'semver/functions/valid.js';
import { listTags } from '../../versioning/version-tags.ts';
import type { Target } from '../kit/plugin.ts';
import type { Packument } from './client/registry.ts';
import type { NpmContext, Upload } from './context.ts';
import { chooseDistTag } from './dist-tag.ts';
import type { Route } from './route.ts';

export interface TaggedRelease {
  tag: string;
  version: string;
  /** In seconds. Missing for a tag that only the remote has. */
  time?: number | undefined;
}

// The public registry hides a new version for minutes. What it lacks after a day was never published.
const LONGEST_HIDDEN_SECONDS = 24 * 60 * 60;

/** The dist-tag for an upload, given what the registry shows and what git's tags say. */
export async function planDistTag(
  npmContext: NpmContext,
  upload: Upload,
  { setting }: Route,
  packument: Packument | undefined,
): Promise<string> {
  if (npmContext.options.distTag) return npmContext.options.distTag;
  const listed = Object.entries(packument?.versions ?? {}).flatMap(([version, one]) =>
    one?.deprecated ? [] : version,
  );
  const hidden = await hiddenHigherReleases(npmContext, upload, packument);
  return chooseDistTag(upload.version, setting('tag'), [...listed, ...hidden.map(({ version }) => version)]);
}

/** Higher releases that have a git tag, and that the registry may be hiding: too new, or restricted. */
export async function hiddenHigherReleases(
  npmContext: NpmContext,
  upload: Upload,
  packument: Packument | undefined,
): Promise<TaggedRelease[]> {
  const { repository } = npmContext.plan.project;
  const mayBeHidden = ({ version, time = Date.now() / 1000 }: TaggedRelease): boolean =>
    !packument ||
    (!packument.versions[version] && !packument.time?.[version] && Date.now() / 1000 - time < LONGEST_HIDDEN_SECONDS);
  const higher = (await taggedReleases(npmContext, upload)).filter(
    (release) => !release.version.includes('-') && gt(release.version, upload.version) && mayBeHidden(release),
  );
  if (higher.length === 0 || !repository?.head) return higher;
  // A higher tag in this branch's own history belongs to an older numbering, such as that of a fork's origin.
  const merged = new Set((await listTags(repository, repository.head)).map(({ name }) => name));
  return higher.filter(({ tag }) => !merged.has(tag));
}

/** The package's other releases, by the tags of this clone and of the remote. */
export async function taggedReleases(npmContext: NpmContext, upload: Upload): Promise<TaggedRelease[]> {
  const { tag: own = '', version: ownVersion = upload.version } = targetOf(npmContext, upload) ?? {};
  const start = own.lastIndexOf(ownVersion);
  if (start < 0) return [];
  const [before, after] = [own.slice(0, start), own.slice(start + ownVersion.length)];
  // The git entry reports a remote that does not answer.
  const remoteRefs = npmContext.plan.project.remote?.refsAtStart().catch(() => undefined);
  const [local, refs] = await Promise.all([npmContext.localTags(), remoteRefs]);
  const remote = [...(refs?.keys() ?? [])].flatMap((ref) => /^refs\/tags\/(.+)/.exec(ref)?.[1] ?? []);
  const times = new Map(local.map(({ name, time }) => [name, time]));
  return [...new Set([...times.keys(), ...remote])].flatMap((tag) => {
    const fits = tag !== own && tag.startsWith(before) && tag.endsWith(after);
    const version = fits && valid(tag.slice(before.length, tag.length - after.length));
    return version ? { tag, version, time: times.get(tag) } : [];
  });
}

function targetOf({ plan }: NpmContext, { name }: Upload): Target | undefined {
  return plan.release.targets.find((target) => (target.name ?? name) === name);
}
