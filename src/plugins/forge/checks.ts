import { once } from '../../system/once.ts';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import type { Check, EarlierStep, Finding } from '../kit/plugin.ts';
import { findAssets } from './assets.ts';
import type { ForgeContext } from './context.ts';
import { hasAssets } from './options.ts';
import { refuseUnpushed } from './pushed-tag.ts';

export function forgeChecks(forgeContext: ForgeContext): Check[] {
  const { forge, options, targets } = forgeContext;
  const [first] = targets;
  if (!first) return [{ title: `a tag for the ${forge.title} release`, run: () => needsTag(forgeContext) }];
  const access = once(async () => forge.checkAccess(await forgeContext.api(), first));
  // Where there is no access, the first check says why.
  const withAccess = (check: () => Promise<Finding>): Promise<Finding> =>
    access().then(check, () => ({ warning: `${forge.title} could not be asked` }));
  const checks: (Check | false)[] = [
    {
      title: `may make releases on ${forge.title}`,
      phase: 'publish',
      scope: 'every-run',
      run: () => access().then(() => describeAccess(forgeContext)),
    },
    {
      title: `no ${forge.title} release has the tag yet`,
      phase: 'publish',
      scope: 'unreleased',
      run: () => withAccess(() => tagsAreFree(forgeContext)),
    },
    {
      title: `${forge.title} will have the tag`,
      phase: 'publish',
      run: (_context, earlier) => checkTagsArePushed(forgeContext, earlier),
    },
    hasAssets(options) && {
      title: `the assets suit ${forge.title}`,
      phase: 'publish',
      run: (_context, earlier) => checkAssets(forgeContext, earlier),
    },
    hasAssets(options) &&
      forge.checkAssetStorage !== undefined && {
        title: `${forge.title} can store assets`,
        phase: 'publish',
        run: () => withAccess(async () => forge.checkAssetStorage?.(await forgeContext.api())),
      },
  ];
  return checks.filter((check) => check !== false);
}

async function needsTag({ forge }: ForgeContext): Promise<Finding> {
  throw new Problem(`A ${forge.title} release belongs to a tag, and this release makes none.`, {
    advice: `Let "git" make a tag, or take "${forge.kind}" out of releaseCommands.`,
  });
}

async function describeAccess(forgeContext: ForgeContext): Promise<Finding> {
  const { location, token } = await forgeContext.api();
  return `${location.repository}, with the token from ${token.source}`;
}

async function tagsAreFree(forgeContext: ForgeContext): Promise<Finding> {
  const { releases, targets, forge } = forgeContext;
  const found = await releases.statesOf(
    await forgeContext.api(),
    targets.map(({ tag }) => tag),
  );
  const taken = targets.filter(({ tag }) => found.get(tag) === 'public');
  if (taken[0]) {
    throw new Problem(`${forge.title} already has a release of ${listSome(taken.map(({ tag }) => tag))}.`, {
      advice: `Choose another version. To fill in what that one lacks, check its tag out and run \`foundry release ${taken[0].version} --from publish\`.`,
    });
  }
  if (found.size === 0) return undefined;
  const refs = await forgeContext.project.remote?.refsAtStart();
  const unpushed = [...found.keys()].filter((tag) => !refs?.has(`refs/tags/${tag}`));
  if (forge.tagPushPublishesDraft && unpushed.length > 0) {
    throw new Problem(
      `${forge.title} has a draft of ${listSome(unpushed)}, which pushing the tag would publish as it is.`,
      {
        advice: 'Delete the draft, or give it another tag. To keep its notes, put them in the changelog.',
      },
    );
  }
  return {
    warning: `the draft of ${listSome([...found.keys()])} will be used: its notes stay, and assets with the same names are replaced`,
  };
}

async function checkTagsArePushed(forgeContext: ForgeContext, earlier: readonly EarlierStep[] = []): Promise<Finding> {
  const mayPush = ({ kind, type, phase }: EarlierStep): boolean =>
    kind === 'user' || (type === 'git' && phase === 'publish');
  if (earlier.some(mayPush)) return undefined;
  const refs = await forgeContext.project.remote?.refsAtStart();
  for (const { tag } of forgeContext.targets) refuseUnpushed(forgeContext, tag, refs?.get(`refs/tags/${tag}`));
  return undefined;
}

async function checkAssets(forgeContext: ForgeContext, earlier: readonly EarlierStep[] = []): Promise<Finding> {
  const { targets } = forgeContext;
  const found = await Promise.all(targets.map((target) => findAssets(forgeContext, target)));
  // In a workspace, not every package has every asset.
  const unmatched = found.every((one) => one.unmatched.length > 0)
    ? [...new Set(found.flatMap((one) => one.unmatched))]
    : [];
  if (unmatched.length === 0) return count(found.flatMap(({ files }) => files).length, 'file');
  if (earlier.some(({ kind, type }) => kind !== 'edit' && type !== 'git'))
    return `not built yet: ${listSome(unmatched)}`;
  const message = `No file matches ${listSome(unmatched)}, and no earlier step builds one.`;
  if (targets[0]?.name) return { warning: message };
  throw new Problem(message, { advice: 'Fix "assets", or build them first: by hand, or in an "updateFiles" line.' });
}
