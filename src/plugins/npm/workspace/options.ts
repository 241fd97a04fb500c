import * as v from 'valibot';
import { ignoreOption, workspacesOption } from '../../kit/package-place.ts';

/** The options that say which packages an entry releases. */
export const workspaceOptions = {
  directory: v.optional(
    v.pipe(v.string(), v.description('The folder of the package, or the root of the workspace.')),
    '.',
  ),
  workspaces: workspacesOption,
  ignore: ignoreOption,
};

export type WorkspaceOptions = v.InferOutput<v.ObjectSchema<typeof workspaceOptions, undefined>> & { publish: boolean };
