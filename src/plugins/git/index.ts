import { once } from '../../system/once.ts';
import type { Plugin } from '../plugin.ts';
import { gitChecks } from './checks.ts';
import { commitStep } from './commit.ts';
import { type GitOptions, gitOptions } from './options.ts';
import { pushStep } from './push.ts';
import { setScene } from './scene.ts';

export const plugin: Plugin<GitOptions> = {
  options: gitOptions,
  detect: async ({ repository }) => repository && {},
  async plan(options, context) {
    // Outside git there is no scene; that is for a check to say, beside all the others.
    const scene = once(() => setScene(options, context));
    const inGit = context.project.repository !== undefined;
    return {
      checks: [
        { title: 'a git repository', scope: 'every-run', run: async () => void scene() },
        ...(inGit ? gitChecks(scene()) : []),
      ],
      steps: [commitStep(scene), ...(options.push ? [pushStep(scene)] : [])],
    };
  },
};
