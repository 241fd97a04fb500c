import { statSync } from 'node:fs';
import { findExecutable } from '../../system/find-executable.ts';
import { Problem } from '../../system/problem.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { WorkContext } from '../kit/plugin.ts';
import { lookUp } from '../kit/registry-lookup.ts';
import { isAtLeast } from '../kit/tool-version.ts';
import type { PypiContext } from './context.ts';
import type { Distribution } from './distribution.ts';
import { allowsLocalDependency } from './options.ts';
import { isSamePythonVersion, normalName, parseFileName } from './pep440.ts';
import { directReference, LARGEST_FILE_BYTES, metadataFaults, normalFileName, refusedPlatform } from './pypi-rules.ts';
import type { PythonRelease } from './releases.ts';
import { wellKnownName } from './repository.ts';
import { probe } from './tools.ts';

/** From then on, `uv publish` skips a file whose name is not normalised, and exits with 0. */
const FIRST_UV_THAT_SKIPS = '0.12.0';

export function requireNameAndVersion({ python, version }: PythonRelease, { fileName, metadata }: Distribution): void {
  const inName = parseFileName(fileName);
  if (![inName?.version, metadata.all('version')[0]].every((one) => isSamePythonVersion(one, version))) {
    throw new Problem(`the build made ${fileName}, which is not version ${version}`, {
      advice:
        'Its version comes from elsewhere: set `versionFile`, or, where it comes from tags, build a clean tree at the tag.',
    });
  }
  const name = python.name ?? inName?.project ?? '';
  if (![inName?.project, metadata.all('name')[0]].every((one) => normalName(one ?? '') === normalName(name))) {
    throw new Problem(`the build made ${fileName}, which is not the package ${name}`, {
      advice: 'Look at `buildArgs`, and upgrade a build backend that is too old to read the name in pyproject.toml.',
    });
  }
}

/** Stops for what would not install outside the checkout, and for what the tool or the index would not take. */
export async function requireUploadable(
  pypiContext: PypiContext,
  built: readonly Distribution[],
  context: WorkContext,
): Promise<void> {
  for (const distribution of built) {
    refuseLocalDependencies(pypiContext, distribution);
    await requireNormalName(pypiContext, distribution);
  }
  if (followsPypiRules(pypiContext)) await requirePypiRules(pypiContext, built, context);
  await askTwine(pypiContext, built);
}

/** PyPI's upload API is at /legacy/ of its host. Other index servers have it elsewhere, and take more. */
function followsPypiRules({ options, repository }: PypiContext): boolean {
  return options.pypiRules ?? /^\/legacy\/?$/.test(new URL(repository().uploadUrl).pathname);
}

function refuseLocalDependencies({ options }: PypiContext, { fileName, metadata }: Distribution): void {
  for (const { name, url } of metadata.all('requires-dist').flatMap((text) => directReference(text) ?? [])) {
    const isRemote = /^[a-z][\w+.-]+:/i.test(url) && !/^(\w+\+)?file:/i.test(url);
    if (isRemote || allowsLocalDependency(options, name)) continue;
    throw new Problem(`${fileName} needs ${name} from ${url}, which is only on this machine`, {
      advice: `Depend on a published version of it. To publish all the same, list "${name}" in "allowLocalDependencies".`,
    });
  }
}

async function requireNormalName(
  { tools, installedTool, repository, options }: PypiContext,
  distribution: Distribution,
): Promise<void> {
  const normal = normalFileName(distribution);
  if (normal === undefined) return;
  const isSkipped = tools.name === 'uv' && isAtLeast(await installedTool(), FIRST_UV_THAT_SKIPS);
  if (!isSkipped && !(options.pypiRules ?? wellKnownName(repository()))) return;
  throw new Problem(
    `${isSkipped ? 'uv would skip' : 'PyPI would refuse'} ${distribution.fileName}, which must be named ${normal}`,
    {
      advice: 'Build with a newer backend, such as setuptools 75.8.1 or later.',
    },
  );
}

async function requirePypiRules(
  pypiContext: PypiContext,
  built: readonly Distribution[],
  context: WorkContext,
): Promise<void> {
  for (const { fileName, path } of built) {
    const platform = refusedPlatform(fileName);
    if (platform) {
      throw new Problem(`PyPI would refuse ${fileName}: it takes no wheel for the platform ${platform}`, {
        advice:
          'Set "buildArgs": ["--sdist"] to upload only the source archive, and build manylinux wheels elsewhere. For an index that takes it, set "pypiRules": false.',
      });
    }
    if (statSync(path).size > LARGEST_FILE_BYTES) {
      context.warn(`${fileName} is over 100 MiB, which PyPI refuses unless it has raised this project's limit.`);
    }
  }
  const hasClassifiers = built.some(({ metadata }) => metadata.all('classifier').length > 0);
  const known = hasClassifiers ? await askClassifiers(pypiContext) : undefined;
  const faults = new Set(
    built.flatMap(({ metadata }) =>
      metadataFaults(metadata, known).map((fault) => `${metadata.all('name')}: ${fault}`),
    ),
  );
  if (faults.size === 0) return;
  throw new Problem(`PyPI would refuse the metadata of ${[...faults].join('; ')}`, {
    advice: 'Fix it in the project. For an index that takes it, set "pypiRules": false.',
  });
}

/** Nothing where the index does not list them as PyPI does. */
async function askClassifiers({ repository }: PypiContext): Promise<string[] | undefined> {
  const page = await lookUp(new URL('/pypi?%3Aaction=list_classifiers', repository().indexUrl).href).catch(
    () => undefined,
  );
  const lines = page?.body.toString().split(/\r?\n/);
  return lines?.includes('Programming Language :: Python') ? lines : undefined;
}

/** `twine check` finds metadata that twine is too old to upload, and a readme that PyPI cannot render. */
async function askTwine(pypiContext: PypiContext, built: readonly Distribution[]): Promise<void> {
  const { tools, directory } = pypiContext;
  const isUploader = tools.name === 'twine';
  const mayNotRender = ({ metadata }: Distribution): boolean =>
    metadata.description !== '' && !/markdown|plain/.test(metadata.all('description-content-type').join());
  const checksReadme = followsPypiRules(pypiContext) && built.some(mayNotRender);
  if (!isUploader && !(checksReadme && findExecutable('twine', directory))) return;
  const args = ['check', ...built.map(({ path }) => path)];
  const { exitCode, stdout, stderr } = await probe({ file: 'twine', args, env: { COLUMNS: '200' } }, directory);
  const said = withoutEscapes(stdout + stderr).replace(/\s+/g, ' ');
  const unreadable = /InvalidDistribution:? (.*)/.exec(said)?.[1];
  if (exitCode !== 0 && isUploader && unreadable) {
    throw new Problem(`twine cannot read what was built: ${unreadable.trim()}`, {
      advice: 'Upgrade twine: an old one does not know the metadata of new build backends.',
    });
  }
  const unrendered = /would not be rendered on PyPI\. (.*?)(?: WARNING| Checking|$)/.exec(said)?.[1];
  if (checksReadme && unrendered) {
    throw new Problem(`PyPI would refuse the readme, which is not valid reStructuredText: ${unrendered.trim()}`, {
      advice: 'Fix it, or give it its real content type, such as text/markdown.',
    });
  }
}
