import type { Undone, Verdict } from '../../engine/step.ts';
import { quoteWord } from '../../system/command.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import { isPrerelease } from '../../versioning/version.ts';
import { rememberLink } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { type AssetDifference, compareAssets, isSame, type KnownAssets } from './compare-assets.ts';
import type { ForgeContext } from './context.ts';
import { hasAssets } from './options.ts';
import { assetChecksums, packedAssets } from './packing.ts';
import { foreignTag, locateTag, refuseUnpushed } from './pushed-tag.ts';
import { releaseNotes } from './release-notes.ts';
import type { Fingerprint, ReleaseContent, RemoteRelease, TaggedRelease } from './releases.ts';

export function releaseStep(forgeContext: ForgeContext, target: TaggedRelease): ActionStep {
  const { forge, options } = forgeContext;
  const work = (context: WorkContext): ReleasePublisher => new ReleasePublisher(forgeContext, target, context);
  return {
    phase: 'publish',
    part: target.name,
    // Its assets come from the pack step.
    readsFiles: false,
    title: `make the ${forge.title} release${target.name ? ` of ${target.name}` : ''}`,
    async destination() {
      const { hostname, repository } = await forgeContext.location();
      const kind = [
        options.draft && 'draft',
        isPrerelease(target.version) && forge.hasDrafts ? 'prerelease' : 'release',
      ];
      const assets = hasAssets(options) ? `, with ${listSome([options.assets ?? []].flat())}` : '';
      return `${kind.filter(Boolean).join(' ')} ${target.tag} at ${hostname}/${repository}${assets}`;
    },
    run: (context) => work(context).run(),
    isDone: (context) => work(context).verdict(),
    hasPublished: (context) => work(context).isPublic(),
    undo: (context) => work(context).whatStays(),
  };
}

class ReleasePublisher {
  constructor(
    private readonly forgeContext: ForgeContext,
    private readonly target: TaggedRelease,
    private readonly context: WorkContext,
  ) {}

  async run(): Promise<string> {
    const { forgeContext, target, context } = this;
    const assets = hasAssets(forgeContext.options) ? await packedAssets(context, target.tag) : [];
    const [commits, remoteRelease] = await Promise.all([locateTag(forgeContext, target.tag, context), this.#find()]);
    refuseUnpushed(forgeContext, target.tag, commits.pushedAt);
    const difference = compareAssets(assets, remoteRelease, this.#knownAssets());
    const conflict = foreignTag(target.tag, commits) ?? this.#publicConflict(remoteRelease, difference);
    if (conflict) throw conflict;
    const content: ReleaseContent = {
      title: target.tag,
      notes: await releaseNotes(forgeContext.forge, target, context),
      isDraft: forgeContext.options.draft,
      commit: (await forgeContext.location()).isRemote ? undefined : commits.commit,
      assets,
    };
    for (const stale of difference.conflicting) await stale.remove();
    // Only now: what the journal names must never be taken for an older file of the same name.
    const { sent: sentBefore } = this.#knownAssets();
    const sending = assets.map((asset): Fingerprint => {
      const { name, size, sha256 } = asset;
      const kept = difference.missing.includes(asset) ? undefined : sentBefore.find((one) => one.name === name);
      return kept ?? { name, size, sha256 };
    });
    if (sending.length > 0) await context.remember(this.#key(), sending);
    for (const asset of difference.missing) {
      const stored = await remoteRelease.upload(asset, content, (sent) =>
        context.progress(asset.name, sent, asset.size),
      );
      if (isSame(asset, stored)) continue;
      const how = stored.name === asset.name ? 'with other bytes' : `as ${stored.name}`;
      throw new Problem(`${forgeContext.forge.title} stored ${asset.name} ${how}`, {
        transient: stored.name === asset.name,
      });
    }
    const url = await remoteRelease.finish(content);
    return this.#done(url, content.isDraft && remoteRelease.found?.isDraft !== false, assets.length);
  }

  async verdict(): Promise<Verdict> {
    const { forgeContext, target, context } = this;
    const remoteRelease = await this.#find();
    const { found } = remoteRelease;
    if (!found || (found.isDraft && !forgeContext.options.draft)) return { state: 'not-done' };
    const known = this.#knownAssets();
    // What was sent comes first: another machine may have built other bytes.
    const isComplete = known.sent.length > 0 && compareAssets(known.sent, remoteRelease, known).missing.length === 0;
    // Without checksums the assets were never looked for, so only the step can tell what is missing.
    if (!isComplete && hasAssets(forgeContext.options) && context.checksums().length === 0)
      return { state: 'not-done' };
    const assets = isComplete ? known.sent : assetChecksums(context, target.tag);
    const difference = compareAssets(assets, remoteRelease, known);
    const conflict =
      foreignTag(target.tag, await locateTag(forgeContext, target.tag, context)) ??
      this.#publicConflict(remoteRelease, difference);
    if (conflict) return { state: 'conflict', message: conflict.message, advice: conflict.advice };
    if (difference.missing.length > 0) return { state: 'not-done' };
    return { state: 'done', summary: await this.#done(found.url, found.isDraft, assets.length) };
  }

  /** A draft and its assets can still be replaced. */
  async isPublic(): Promise<boolean> {
    return (await this.#find()).found?.isDraft === false;
  }

  async whatStays(): Promise<Undone> {
    try {
      const { found, stored } = await this.#find();
      if (found) return { state: 'stays', summary: `the ${found.isDraft ? 'draft' : 'release'} at ${found.url}` };
      if (stored.length === 0) return { state: 'untouched' };
      return { state: 'stays', summary: `${count(stored.length, 'file')} in the package registry` };
    } catch (error) {
      return { state: 'stays', summary: `any release or draft of ${this.target.tag} (${toProblem(error).message})` };
    }
  }

  async #find(): Promise<RemoteRelease> {
    const { releases, api, options } = this.forgeContext;
    return releases.find(await api(this.context), this.target, hasAssets(options));
  }

  /** People may have downloaded a public file, so it is never replaced. */
  #publicConflict(
    { found }: RemoteRelease,
    { missing, conflicting }: AssetDifference<Fingerprint>,
  ): Problem | undefined {
    if (!found || found.isDraft) return undefined;
    const skip = `\`foundry resume --skip ${quoteWord(this.context.mark)}\``;
    if (found.isImmutable && missing.length > 0) {
      const names = listSome(missing.map(({ name }) => name));
      return new Problem(`conflict: the release at ${found.url} is immutable, so it cannot get our ${names}`, {
        advice: `Go on without with ${skip}. For the next version, let only foundry publish the release.`,
      });
    }
    const names = conflicting.filter(({ isBroken }) => !isBroken).map(({ name }) => name);
    if (names.length === 0) return undefined;
    return new Problem(`conflict: the public release at ${found.url} has another ${listSome(names)}`, {
      advice: `Delete that there to have ours uploaded, or keep it with ${skip}.`,
    });
  }

  async #done(url: string, isDraft: boolean, assets: number): Promise<string> {
    await rememberLink(this.context, url);
    return `${isDraft ? 'drafted' : 'released'} ${this.target.tag}${assets > 0 ? ` with ${count(assets, 'asset')}` : ''}`;
  }

  #knownAssets(): KnownAssets {
    const sent = this.context.recall<Fingerprint[]>(this.#key()) ?? [];
    return { sent, earlierBuilds: assetChecksums(this.context, this.target.tag) };
  }

  #key(): string {
    return `${this.forgeContext.name}:assets:${this.target.tag}`;
  }
}
