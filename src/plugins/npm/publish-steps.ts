import type { Batch } from '../../engine/step.ts';
import { withRetries } from '../../system/retry.ts';
import type { ActionStep, WorkContext } from '../plugin.ts';
import { planDistTag, publish } from './publish.ts';
import type { Scene, Upload } from './scene.ts';
import { judge } from './verdict.ts';

/** A step for each upload. Those of one dependency level share a batch, so one npm process publishes them all. */
export function publishSteps(scene: Scene): ActionStep[] {
  const { options, workspace, levels } = scene;
  if (options.publish && !options.workspaces && workspace.members[0]?.isPrivate) return [skipPrivate()];
  return levels.flatMap((uploads) => {
    const byName = new Map(uploads.map((upload) => [upload.name, upload]));
    const batch: Batch<WorkContext> = {
      run: (marks, context) =>
        publish(
          scene,
          context,
          marks.flatMap((mark) => byName.get(mark.slice(mark.lastIndexOf(':') + 1)) ?? []),
        ),
    };
    return uploads.map((upload) => ({
      ...uploadStep(scene, upload),
      ...(options.workspaces && { part: upload.name, batch }),
    }));
  });
}

function uploadStep(scene: Scene, upload: Upload): ActionStep {
  return {
    phase: 'publish',
    title: `${scene.options.stage ? 'stage' : 'publish'} ${upload.name}`,
    async destination() {
      const distTag = await withRetries(() => planDistTag(scene, upload));
      return `${upload.id} to ${(await upload.route()).registry.url} as ${distTag}`;
    },
    run: async (context) => (await publish(scene, context, [upload]))[0],
    isDone: (context) => judge(scene, context, upload),
  };
}

function skipPrivate(): ActionStep {
  const summary = 'skipped: the package is private';
  return {
    phase: 'publish',
    title: 'publish nothing, as the package is private',
    run: async () => summary,
    isDone: async () => ({ state: 'done', summary }),
    undo: async () => ({ state: 'untouched' }),
  };
}
