import type { Batch } from '../../engine/step.ts';
import { withRetries } from '../../system/retry.ts';
import type { ActionStep, WorkContext } from '../kit/plugin.ts';
import type { NpmContext, Upload } from './context.ts';
import { planDistTag, publish } from './publish.ts';
import { judge } from './verdict.ts';

/** A step for each upload. Those of one dependency level share a batch, so one npm process publishes them all. */
export function publishSteps(npmContext: NpmContext): ActionStep[] {
  const { options, workspace, levels } = npmContext;
  if (options.publish && !options.workspaces && workspace.members[0]?.isPrivate) return [skipPrivate()];
  return levels.flatMap((uploads) => {
    const byName = new Map(uploads.map((upload) => [upload.name, upload]));
    const batch: Batch<WorkContext> = {
      run: (marks, context) =>
        publish(
          npmContext,
          context,
          marks.flatMap((mark) => byName.get(mark.slice(mark.lastIndexOf(':') + 1)) ?? []),
        ),
    };
    return uploads.map((upload) => ({
      ...uploadStep(npmContext, upload),
      ...(options.workspaces && { part: upload.name, batch }),
    }));
  });
}

function uploadStep(npmContext: NpmContext, upload: Upload): ActionStep {
  return {
    phase: 'publish',
    title: `${npmContext.options.stage ? 'stage' : 'publish'} ${upload.name}`,
    async destination() {
      const distTag = await withRetries(() => planDistTag(npmContext, upload));
      return `${upload.id} to ${(await upload.route()).registry.url} as ${distTag}`;
    },
    run: async (context) => (await publish(npmContext, context, [upload]))[0],
    isDone: (context) => judge(npmContext, context, upload),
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
