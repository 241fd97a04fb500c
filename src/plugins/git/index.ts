import { once } from '../../system/once.ts';
import type { Plugin } from '../kit/plugin.ts';
import { gitChecks } from './checks.ts';
import { commitStep } from './commit.ts';
import { createGitContext } from './context.ts';
import { gitDetection } from './detect.ts';
import { type GitOptions, gitOptions } from './options.ts';
import { pushStep } from './push.ts';

export const plugin: Plugin<GitOptions> = {
  options: gitOptions,
  gitSettings: (options) => options,
  ...gitDetection,
  async plan(options, context) {
    // Outside git there is no context; that is for a check to say, beside all the others.
    const gitContext = once(() => createGitContext(options, context));
    const inGit = context.project.repository !== undefined;
    return {
      checks: [
        { title: 'a git repository', scope: 'every-run', run: async () => void gitContext() },
        ...(inGit ? gitChecks(gitContext()) : []),
      ],
      steps: [commitStep(gitContext), ...(options.push ? [pushStep(gitContext)] : [])],
    };
  },
};
