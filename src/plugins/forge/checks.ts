import { once } from '../../system/once.ts';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import type { Check } from '../plugin.ts';
import { findAssets } from './assets.ts';
import { hasAssets } from './options.ts';
import type { Scene } from './scene.ts';

type Finding = ReturnType<Check['run']>;

export function forgeChecks(scene: Scene): Check[] {
  const { forge, options, targets } = scene;
  const [first] = targets;
  if (!first) return [{ title: `a tag for the ${forge.title} release`, run: () => needsTag(scene) }];
  const access = once(async () => forge.checkAccess(await scene.api(), first));
  const checks: (Check | false)[] = [
    {
      title: `may make releases on ${forge.title}`,
      phase: 'publish',
      scope: 'every-run',
      run: () => access().then(() => describeAccess(scene)),
    },
    {
      title: `no ${forge.title} release has the tag yet`,
      phase: 'publish',
      scope: 'unreleased',
      // The check above has said why.
      run: () =>
        access().then(
          () => tagsAreFree(scene),
          () => ({ warning: `${forge.title} could not be asked` }),
        ),
    },
    hasAssets(options) && { title: `the assets suit ${forge.title}`, phase: 'publish', run: () => fitAssets(scene) },
  ];
  return checks.filter((check) => check !== false);
}

async function needsTag({ forge }: Scene): Finding {
  throw new Problem(`A ${forge.title} release belongs to a tag, and this release makes none.`, {
    advice: `Let "git" make a tag, or take "${forge.kind}" out of releaseCommands.`,
  });
}

async function describeAccess(scene: Scene): Finding {
  const { site, token } = await scene.api();
  return `${site.repository}, with the token from ${token.source}`;
}

async function tagsAreFree(scene: Scene): Finding {
  const { releases, targets, forge } = scene;
  const found = await releases.survey(
    await scene.api(),
    targets.map(({ tag }) => tag),
  );
  const taken = targets.filter(({ tag }) => found.get(tag) === 'public');
  if (taken[0]) {
    throw new Problem(`${forge.title} already has a release of ${listSome(taken.map(({ tag }) => tag))}.`, {
      advice: `Choose another version. To fill in what that one lacks, check its tag out and run \`foundry release ${taken[0].version} --from publish\`.`,
    });
  }
  if (found.size === 0) return undefined;
  return {
    warning: `the draft of ${listSome([...found.keys()])} will be used: its notes stay, and assets with the same names are replaced`,
  };
}

async function fitAssets({ forge, options, project, targets }: Scene): Finding {
  const found = await Promise.all(targets.map((target) => findAssets(forge, options, project.directory, target)));
  const unmatched = [...new Set(found.flatMap((one) => one.unmatched))];
  // An earlier step may still build them.
  if (unmatched.length > 0) return `not there yet: ${listSome(unmatched)}`;
  return count(found.flatMap(({ files }) => files).length, 'file');
}
