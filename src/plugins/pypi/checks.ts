import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import { listSome } from '../../system/words.ts';
import { isSameVersion } from '../../versioning/version.ts';
import { targetAt } from '../kit/package-place.ts';
import type { Check, Finding, PlanContext } from '../kit/plugin.ts';
import { requireVersion } from '../kit/tool-version.ts';
import type { PypiContext } from './context.ts';
import { requirePublishedDependencies } from './dependency-check.ts';
import { requireLogin } from './login.ts';
import type { PypiOptions } from './options.ts';
import { memberSource, versionFileOf } from './packages.ts';
import { isSamePythonVersion } from './pep440.ts';
import { labelOf, type PythonRelease, type PythonReleases } from './releases.ts';
import { listAllFiles } from './simple-index.ts';
import { findVersionSource } from './version-source.ts';
import { readUvWorkspace } from './workspace.ts';

export function sourceCheck(
  options: PypiOptions,
  context: PlanContext,
  { workspace, releases }: PythonReleases,
): Check {
  return {
    title: 'the Python build will get the version',
    phase: 'update-files',
    async run() {
      const sources = new Set(releases.flatMap((release) => describeSource(options, context, release) ?? []));
      const left = workspace ? [] : releases.flatMap((release) => membersLeftBehind(options, context, release));
      if (left.length === 0) return [...sources].join('; ') || undefined;
      return {
        warning: `this entry leaves out ${listSome(left)} of the uv workspace, at the same version: set "workspaces": "fixed" to release them together`,
      };
    },
  };
}

export function uploadChecks(pypiContext: PypiContext): Check[] {
  const phase = 'publish';
  return [
    { title: 'the Python build and upload tools are installed', phase, run: () => requireTools(pypiContext) },
    { title: 'a login for the Python index', phase, scope: 'login', run: () => requireLogin(pypiContext) },
    {
      title: 'the Python dependencies can be installed outside the checkout',
      phase,
      run: (_context, earlier) => requirePublishedDependencies(pypiContext, earlier),
    },
    {
      title: 'the version is free on the Python index',
      phase,
      scope: 'unreleased',
      run: () => requireFree(pypiContext),
    },
  ];
}

function describeSource(options: PypiOptions, context: PlanContext, { python }: PythonRelease): string | undefined {
  const { kind } = findVersionSource(python, versionFileOf(options, context.project, python));
  if (kind === 'files') return undefined;
  if (kind === 'cargo') return 'from Cargo.toml, which the `cargo` release command sets';
  const tag = targetAt(context, python.directory)?.tag;
  if (tag !== undefined) return `from the tag ${tag}`;
  throw new Problem('The Python version comes from tags, and this release makes none.', {
    advice: 'Let the `git` release command tag it.',
  });
}

function membersLeftBehind(
  options: PypiOptions,
  { project }: PlanContext,
  { python, previousVersion }: PythonRelease,
): string[] {
  return (readUvWorkspace(python.directory)?.members ?? []).flatMap((member) => {
    const source =
      member.directory === python.directory || member.whyPrivate ? undefined : memberSource(options, project, member);
    return source?.kind === 'files' && isSameVersion(source.spots[0]?.found.value, previousVersion) ? member.name : [];
  });
}

async function requireTools({ tools, installedTool, folder }: PypiContext): Promise<Finding> {
  const [tool] = await Promise.all([installedTool(), tools.build(folder)]);
  requireVersion(tool, tools.lowestVersion);
  return `${tools.name === 'uv' ? '' : 'build and '}${tool.name} ${tool.version}`;
}

async function requireFree({ repository, uploads }: PypiContext): Promise<Finding> {
  const firstUploads: string[] = [];
  for (const release of uploads) {
    const { name } = release.python;
    if (name === undefined) return { warning: 'setup.py works the name out, so the index is asked after the build' };
    const files = await withRetries(() => listAllFiles(repository(), name));
    if (files.length === 0) firstUploads.push(name);
    const taken = files.filter(({ version }) => isSamePythonVersion(version, release.version)).map((file) => file.name);
    if (taken.length === 0) continue;
    throw new Problem(`${labelOf(release)} is already on ${repository().indexUrl}: ${listSome(taken)}.`, {
      advice: 'Release another version.',
    });
  }
  return firstUploads.length > 0 ? `first upload of ${listSome(firstUploads)}` : undefined;
}
