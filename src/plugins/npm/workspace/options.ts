import * as v from 'valibot';

/** The options that say which packages an entry releases. */
export const workspaceOptions = {
  directory: v.optional(
    v.pipe(v.string(), v.description('The folder of the package, or the root of the workspace.')),
    '.',
  ),
  workspaces: v.optional(
    v.pipe(
      v.picklist(['fixed', 'independent']),
      v.description('Release the packages of the workspace: all at one version, or each at its own.'),
    ),
  ),
};

export type WorkspaceOptions = v.InferOutput<v.ObjectSchema<typeof workspaceOptions, undefined>> & { publish: boolean };
