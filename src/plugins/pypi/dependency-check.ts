import { tomlValue } from '../../edits/toml.ts';
import { isRecord } from '../../system/json.ts';
import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import type { EarlierStep, Finding } from '../kit/plugin.ts';
import type { PypiContext } from './context.ts';
import { allowsLocalDependency } from './options.ts';
import { meetsSpecifier, normalName } from './pep440.ts';
import type { PythonProject } from './python-project.ts';
import { type Requirement, requirementsIn } from './requirements.ts';
import { listVersions } from './simple-index.ts';
import { findUvWorkspace, memberNamed } from './workspace.ts';

/**
 * uv takes a workspace's members, and `path` sources, from the checkout. The published package has only their names,
 * so whoever installs it gets what the index has under such a name.
 */
export async function requirePublishedDependencies(
  pypiContext: PypiContext,
  earlier: readonly EarlierStep[] = [],
): Promise<Finding> {
  const { uploads, options, project, directory, repository } = pypiContext;
  const workspace = pypiContext.workspace ?? findUvWorkspace(project, directory);
  const uploaded = uploads.map(({ python }) => normalName(python.name ?? ''));
  const unlisted: string[] = [];
  for (const { python } of uploads) {
    for (const requirement of python.pyproject ? requirementsIn(python.pyproject) : []) {
      const { name, specifier, isDevelopment } = requirement;
      const member = workspace && memberNamed(workspace, name);
      const isLocal = !isDevelopment && (member !== undefined || hasPathSource(python, requirement));
      if (!isLocal || uploaded.includes(name) || allowsLocalDependency(options, name)) continue;
      const needs = `${python.name} needs ${name}${specifier.value}`;
      if (member?.whyPrivate) throw localDependency(`${needs}, which is never published (${member.whyPrivate})`);
      const versions = await withRetries(() => listVersions(repository(), name));
      if (!versions.some((version) => meetsSpecifier(version, specifier.value))) {
        unlisted.push(`${needs}, which is in the checkout and not on ${repository().indexUrl}`);
      }
    }
  }
  if (unlisted.length === 0) return undefined;
  const mayComeFirst = earlier.some(({ type, phase }) => type === 'pypi' && phase === 'publish');
  if (mayComeFirst) return { warning: unlisted.join('; ') };
  throw localDependency(unlisted.join('; '));
}

function hasPathSource({ pyproject }: PythonProject, { name }: Requirement): boolean {
  const sources = pyproject && tomlValue(pyproject, 'tool', 'uv', 'sources');
  return Object.entries(isRecord(sources) ? sources : {}).some(
    ([key, source]) =>
      normalName(key) === name && [source].flat().some((one) => isRecord(one) && one.path !== undefined),
  );
}

function localDependency(message: string): Problem {
  return new Problem(`${message}.`, {
    advice:
      'Release that package too. If those who install find it elsewhere, list its name in "allowLocalDependencies".',
  });
}
