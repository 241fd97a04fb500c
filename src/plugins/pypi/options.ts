import * as v from 'valibot';
import { directoryOption, urlOption } from '../kit/package-place.ts';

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
});

export type PypiOptions = v.InferOutput<typeof pypiOptions>;
