import * as v from 'valibot';
import { allowFilesOption, directoryOption, ignoreOption, urlOption, workspacesOption } from '../kit/package-place.ts';
import { normalName } from './pep440.ts';

const text = (description: string) => v.optional(v.pipe(v.string(), v.description(description)));

export const pypiOptions = v.strictObject({
  directory: directoryOption('pyproject.toml, setup.cfg or setup.py'),
  publish: v.optional(v.pipe(v.boolean(), v.description('Build and upload the package.')), true),
  repository: text('A section of ~/.pypirc, such as "testpypi", or the name of a uv index. By default "pypi".'),
  repositoryUrl: urlOption('The URL to upload to, in place of a `repository`.'),
  indexUrl: urlOption('The simple index that shows the uploads. By default /simple/ beside the upload URL.'),
  tool: v.optional(
    v.pipe(
      v.picklist(['twine', 'uv']),
      v.description(
        '"twine" builds with `python -m build`. By default uv where it is installed, and there is a uv.lock or no twine.',
      ),
    ),
  ),
  python: text('The Python that runs `build`. By default the first on PATH that has it.'),
  buildArgs: v.optional(
    v.pipe(v.array(v.string()), v.description('More arguments for the build, such as "--sdist" or "--no-isolation".')),
    [],
  ),
  versionFile: text('The file that holds the version, from `directory`, where the project does not tell.'),
  workspaces: workspacesOption,
  ignore: ignoreOption,
  allowFiles: allowFilesOption,
  allowLocalDependencies: v.optional(
    v.pipe(
      v.union([v.array(v.string()), v.boolean()]),
      v.description(
        'Dependencies that a package may have although they are found only in the checkout, or true for all.',
      ),
    ),
  ),
  pypiRules: v.optional(
    v.pipe(
      v.boolean(),
      v.description(
        "Check the files against PyPI's rules. By default where the upload URL's path is /legacy/, as PyPI's is.",
      ),
    ),
  ),
});

export type PypiOptions = v.InferOutput<typeof pypiOptions>;

export function allowsLocalDependency({ allowLocalDependencies: allowed = false }: PypiOptions, name: string): boolean {
  return Array.isArray(allowed) ? allowed.map(normalName).includes(normalName(name)) : allowed;
}
