import type { Batch } from '../../../engine/step.ts';
import { withRetries } from '../../../system/retry.ts';
import type { ActionStep, WorkContext } from '../../kit/plugin.ts';
import type { NpmContext, Upload } from '../context.ts';
import { planDistTag } from '../other-releases.ts';
import { LIFECYCLES, scriptsOf } from '../pack/lifecycle.ts';
import { runScripts } from '../pack/run-script.ts';
import { factsOf, record } from './facts.ts';
import { createPublisher, type Publisher } from './publish.ts';
import { judge, mayBePublic } from './verdict.ts';

/** A step for each upload. Those of one dependency level share a batch, and go out side by side. */
export function publishSteps(npmContext: NpmContext): ActionStep[] {
  const { options, workspace, levels } = npmContext;
  const isPrivate = !options.workspaces && workspace.members[0]?.isPrivate && levels.flat().length === 0;
  if (options.publish && isPrivate) return [skipPrivate()];
  const publish = createPublisher(npmContext);
  const uploadSteps = levels.flatMap((uploads) => {
    const byName = new Map(uploads.map((upload) => [upload.name, upload]));
    const batch: Batch<WorkContext> = {
      run: (marks, context) =>
        publish(
          context,
          marks.flatMap((mark) => byName.get(mark.slice(mark.lastIndexOf(':') + 1)) ?? []),
        ),
    };
    return uploads.map((upload) => ({
      ...uploadStep(npmContext, upload, publish),
      ...(options.workspaces && { part: upload.name, batch }),
    }));
  });
  return [...uploadSteps, ...scriptsStep(npmContext)];
}

function uploadStep(npmContext: NpmContext, upload: Upload, publish: Publisher): ActionStep {
  return {
    phase: 'publish',
    title: `${npmContext.options.stage ? 'stage' : 'publish'} ${upload.name}`,
    async destination() {
      const route = await upload.route();
      const packument = npmContext.options.distTag
        ? undefined
        : await withRetries(() => route.registry.packument(undefined, 0));
      return `${upload.id} to ${route.registry.url} as ${await planDistTag(npmContext, upload, route, packument)}`;
    },
    run: async (context) => (await publish(context, [upload]))[0],
    isDone: (context) => judge(npmContext, context, upload),
    hasPublished: (context) => mayBePublic(npmContext, context, upload),
  };
}

/** A step of its own, so that a script which fails can run again while its upload stays done. */
function scriptsStep(npmContext: NpmContext): ActionStep[] {
  const { afterUpload } = LIFECYCLES[npmContext.workspace.client.id];
  const uploads = npmContext.uploads.filter(({ member }) => scriptsOf(member, afterUpload).length > 0);
  if (uploads.length === 0) return [];
  const run = async (context: WorkContext): Promise<undefined> => {
    for (const upload of uploads) {
      const { scriptsLeft = [], distTag } = factsOf(npmContext, context, upload);
      if (scriptsLeft.length === 0 || (await judge(npmContext, context, upload)).state !== 'done') continue;
      const owner = { ...upload, route: await upload.route(), env: distTag ? { npm_config_tag: distTag } : undefined };
      for (const [index, name] of scriptsLeft.entries()) {
        await runScripts(npmContext, context, owner, [name]);
        await record(npmContext, context, [[upload, { scriptsLeft: scriptsLeft.slice(index + 1) }]]);
      }
    }
  };
  return [
    {
      phase: 'publish',
      part: 'lifecycle-scripts',
      title: 'run the publish and postpublish scripts',
      readsFiles: false,
      run,
      // It runs only after an upload, which answers for both.
      hasPublished: async () => false,
    },
  ];
}

function skipPrivate(): ActionStep {
  const summary = 'skipped: the package is private';
  return {
    phase: 'publish',
    title: 'publish nothing, as the package is private',
    run: async () => summary,
    isDone: async () => ({ state: 'done', summary }),
    undo: async () => ({ state: 'untouched' }),
    readsFiles: false,
    hasPublished: async () => false,
  };
}
