import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sha256Of } from '../../system/file-hash.ts';
import { Problem } from '../../system/problem.ts';
import { removeFolder } from '../../system/scratch-folder.ts';
import type { WorkContext } from '../kit/plugin.ts';
import type { PypiContext } from './context.ts';
import { isFileOf } from './pep440.ts';

/** The journalled fact of a finished build. */
export type Build = {
  project: string;
  commit?: string;
  /** The SHA-256 of each file, by name, in the order of their upload. */
  files: Record<string, string>;
  /** The checksums of this release's earlier builds, which may be on the index too. */
  earlier: string[];
  /** The index turned it down as it is, so it is not worth keeping. */
  isRejected?: boolean;
};

export function recallBuild({ name }: PypiContext, context: WorkContext): Build | undefined {
  return context.recall<Build>(`${name}:build`);
}

export function rememberBuild({ name }: PypiContext, context: WorkContext, build: Build): Promise<void> {
  return context.remember(`${name}:build`, build);
}

export function builtFile({ folder }: PypiContext, name = ''): string {
  return join(folder, 'dist', name);
}

export function checksumsOf(build: Build): string[] {
  return [...Object.values(build.files), ...build.earlier];
}

/** Keeps the earlier build's very bytes where they are at hand, unless none went out and the source was fixed. */
export async function ensureBuild(pypiContext: PypiContext, context: WorkContext, hasGoneOut: boolean): Promise<Build> {
  const last = recallBuild(pypiContext, context);
  const commit = await pypiContext.project.repository?.git.commitOf('HEAD');
  const isWanted = last && (hasGoneOut || (last.commit === commit && !last.isRejected));
  if (isWanted && (await isIntact(pypiContext, last))) return last;
  const files = await runBuild(pypiContext, context);
  const [first = ''] = Object.keys(files);
  const project = pypiContext.python.name ?? first.replace(first.endsWith('.whl') ? /-.*/ : /-[^-]*$/, '');
  const build = { project, commit, files, earlier: last ? checksumsOf(last) : [] };
  await rememberBuild(pypiContext, context, build);
  return build;
}

async function isIntact(pypiContext: PypiContext, { files }: Build): Promise<boolean> {
  for (const [name, checksum] of Object.entries(files)) {
    if (!existsSync(builtFile(pypiContext, name)) || (await sha256Of(builtFile(pypiContext, name))) !== checksum)
      return false;
  }
  return true;
}

async function runBuild(pypiContext: PypiContext, context: WorkContext): Promise<Build['files']> {
  const { tools, python, version } = pypiContext;
  const folder = builtFile(pypiContext);
  removeFolder(folder);
  const env = { SOURCE_DATE_EPOCH: process.env.SOURCE_DATE_EPOCH ?? (await sourceDate(pypiContext)) };
  const { exitCode } = await context.run({ ...(await tools.build(folder)), cwd: python.directory, env });
  if (exitCode !== 0)
    throw new Problem(`the Python build exited with ${exitCode}`, { advice: 'Fix the cause that it printed.' });
  const made = existsSync(folder) ? readdirSync(folder).sort() : [];
  // Wheels first: an installer that sees only the source archive builds it, and an index describes a release by its first file.
  const names = [/\.whl$/, /\.(tar\.gz|zip)$/].flatMap((ending) => made.filter((name) => ending.test(name)));
  if (names.length === 0)
    throw new Problem('the Python build made no wheel and no source archive', { advice: 'Look at `buildArgs`.' });
  const stray = names.find((name) => !isFileOf(name, version));
  if (stray) {
    throw new Problem(`the build made ${stray}, which is not version ${version}`, {
      advice:
        'Its version comes from elsewhere: set `versionFile`, or, where it comes from tags, build a clean tree at the tag.',
    });
  }
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await sha256Of(join(folder, name))])));
}

/** With a fixed time, most build backends give the same bytes on another machine. */
async function sourceDate({ project: { repository }, release }: PypiContext): Promise<string> {
  const committed = await repository?.git.query(['log', '-1', '--no-show-signature', '--format=%ct']);
  return committed?.stdout.trim() || String(Date.parse(release.date) / 1000);
}
