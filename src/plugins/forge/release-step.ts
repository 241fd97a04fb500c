import type { Undone, Verdict } from '../../engine/step.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import { rememberLink } from '../kit/facts.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import { findAssets, withDigest } from './assets.ts';
import { compareAssets, type Difference, isSame } from './compare.ts';
import type { ForgeContext } from './context.ts';
import type { Asset, Fingerprint, Posting, Tagged, Wanted } from './forge.ts';
import { fitNotes } from './notes-limit.ts';
import { hasAssets } from './options.ts';
import { foreignTag, locateTag, refuseUnpushed } from './pushed-tag.ts';
import { isPrerelease } from './versions.ts';

export function releaseStep(forgeContext: ForgeContext, target: Tagged): ActionStep {
  const { forge, options } = forgeContext;
  const work = (context: WorkContext): ReleaseWork => new ReleaseWork(forgeContext, target, context);
  return {
    phase: 'publish',
    part: target.name,
    title: `make the ${forge.title} release${target.name ? ` of ${target.name}` : ''}`,
    async destination() {
      const { hostname, repository } = await forgeContext.site();
      const kind = [options.draft && 'draft', isPrerelease(target) && forge.hasDrafts ? 'prerelease' : 'release'];
      const assets = hasAssets(options) ? `, with ${listSome([options.assets ?? []].flat())}` : '';
      return `${kind.filter(Boolean).join(' ')} ${target.tag} at ${hostname}/${repository}${assets}`;
    },
    run: (context) => work(context).run(),
    isDone: (context) => work(context).verdict(),
    undo: (context) => work(context).whatStays(),
  };
}

class ReleaseWork {
  constructor(
    private readonly forgeContext: ForgeContext,
    private readonly target: Tagged,
    private readonly context: WorkContext,
  ) {}

  async run(): Promise<string> {
    const { forgeContext, target, context } = this;
    const [place, posting, assets] = await Promise.all([
      locateTag(forgeContext, target.tag, context),
      this.#look(),
      this.#assets(),
    ]);
    refuseUnpushed(forgeContext, target.tag, place.pushedAt);
    const difference = compareAssets(assets, posting.stored, this.#sent() ?? []);
    const conflict = foreignTag(target.tag, place) ?? this.#publicConflict(posting, difference);
    if (conflict) throw conflict;
    const wanted: Wanted = {
      title: target.tag,
      notes: await this.#notes(),
      isDraft: forgeContext.options.draft,
      commit: (await forgeContext.site()).isRemote ? undefined : place.commit,
      assets,
    };
    for (const stale of difference.inTheWay) await stale.remove();
    // Only now: what the journal names must never be taken for an older file of the same name.
    const sending = assets.map(({ name, size, sha256 }) => ({ name, size, sha256 }));
    if (sending.length > 0) await context.remember(this.#key(), sending);
    for (const asset of difference.missing) {
      const stored = await posting.upload(asset, wanted, (sent) => context.progress(asset.name, sent, asset.size));
      if (isSame(asset, stored)) continue;
      const fault = stored.name === asset.name ? 'with other bytes' : `as ${stored.name}`;
      throw new Problem(`${forgeContext.forge.title} stored ${asset.name} ${fault}`, {
        transient: stored.name === asset.name,
      });
    }
    const url = await posting.finish(wanted);
    return this.#done(url, wanted.isDraft && posting.found?.isDraft !== false, assets.length);
  }

  async verdict(): Promise<Verdict> {
    const { forgeContext, target, context } = this;
    const posting = await this.#look();
    const { found, stored } = posting;
    if (!found || (found.isDraft && !forgeContext.options.draft)) return { state: 'not-done' };
    // What was sent comes first: another machine builds other bytes, or has none.
    const sent = this.#sent();
    const isWhole = sent && compareAssets(sent, stored, sent).missing.length === 0;
    const assets: Fingerprint[] = isWhole ? sent : await this.#assets();
    const difference = compareAssets(assets, stored, sent ?? []);
    const conflict =
      foreignTag(target.tag, await locateTag(forgeContext, target.tag, context)) ??
      this.#publicConflict(posting, difference);
    if (conflict) return { state: 'conflict', message: conflict.message, advice: conflict.advice };
    if (difference.missing.length > 0) return { state: 'not-done' };
    return { state: 'done', summary: await this.#done(found.url, found.isDraft, assets.length) };
  }

  async whatStays(): Promise<Undone> {
    try {
      const { found, stored } = await this.#look();
      if (found) return { state: 'stays', summary: `the ${found.isDraft ? 'draft' : 'release'} at ${found.url}` };
      if (stored.length === 0) return { state: 'untouched' };
      return { state: 'stays', summary: `${count(stored.length, 'file')} in the package registry` };
    } catch (error) {
      return { state: 'stays', summary: `any release or draft of ${this.target.tag} (${toProblem(error).message})` };
    }
  }

  async #look(): Promise<Posting> {
    const { releases, api, options } = this.forgeContext;
    return releases.look(await api(this.context), this.target, hasAssets(options));
  }

  async #assets(): Promise<Asset[]> {
    const { forge, options, project } = this.forgeContext;
    const { files, unmatched } = await findAssets(forge, options, project.directory, this.target);
    if (unmatched.length > 0) {
      const fault = `no file matches ${listSome(unmatched)}`;
      // In a workspace, not every package has every asset.
      if (this.target.name) this.context.note(`${this.target.name}: ${fault}`);
      else throw new Problem(fault, { advice: 'Build the assets, or fix "assets" in the config.' });
    }
    const assets: Asset[] = [];
    for (const file of files) assets.push(await withDigest(file, this.context.signal));
    return assets;
  }

  async #notes(): Promise<string> {
    const { title, notesLimit } = this.forgeContext.forge;
    const whole = await this.context.notes(this.target);
    const notes = fitNotes(whole, notesLimit);
    if (notes !== whole)
      this.context.warn(`The notes were cut to the ${notesLimit.most} ${notesLimit.unit} that ${title} takes.`);
    return notes;
  }

  /** People may have downloaded a public file, so it is never replaced. */
  #publicConflict({ found }: Posting, { inTheWay }: Difference<Fingerprint>): Problem | undefined {
    const names = inTheWay.filter(({ isBroken }) => !isBroken).map(({ name }) => name);
    if (!found || found.isDraft || names.length === 0) return undefined;
    return new Problem(`conflict: the public release at ${found.url} has another ${listSome(names)}`, {
      advice: `Delete that there to have ours uploaded, or keep it with \`foundry resume --skip ${this.context.mark}\`.`,
    });
  }

  async #done(url: string, isDraft: boolean, assets: number): Promise<string> {
    await rememberLink(this.context, url);
    return `${isDraft ? 'drafted' : 'released'} ${this.target.tag}${assets > 0 ? ` with ${count(assets, 'asset')}` : ''}`;
  }

  #sent(): Fingerprint[] | undefined {
    return this.context.recall<Fingerprint[]>(this.#key());
  }

  #key(): string {
    return `${this.forgeContext.name}:assets:${this.target.tag}`;
  }
}
