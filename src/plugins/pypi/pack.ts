import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Problem } from '../../system/problem.ts';
import type { Artifact, Packing, WorkContext } from '../kit/plugin.ts';
import { contentsOf, readTrackedFiles } from './contents.ts';
import type { PypiContext } from './context.ts';
import { type Distribution, readDistribution } from './distribution.ts';
import { requireNameAndVersion, requireUploadable } from './inspect.ts';
import type { PythonRelease } from './releases.ts';

/** It has no preview: only the build backend, which is the project's code, knows what goes into a package. */
export function packing(pypiContext: PypiContext): Packing {
  return {
    title: `build the Python package${pypiContext.uploads.length === 1 ? '' : 's'}`,
    allowFiles: pypiContext.options.allowFiles,
    async pack(context, folder) {
      const tracked = await readTrackedFiles(pypiContext);
      const built: Distribution[] = [];
      const artifacts: Artifact[] = [];
      for (const [index, release] of pypiContext.uploads.entries()) {
        for (const path of await build(pypiContext, release, join(folder, String(index)), context)) {
          const distribution = await readDistribution(path);
          requireNameAndVersion(release, distribution);
          built.push(distribution);
          artifacts.push({
            id: distribution.fileName,
            path,
            contents: contentsOf(pypiContext, release.python, distribution, tracked),
          });
        }
      }
      await requireUploadable(pypiContext, built, context);
      return artifacts;
    },
  };
}

async function build(
  pypiContext: PypiContext,
  { python }: PythonRelease,
  folder: string,
  context: WorkContext,
): Promise<string[]> {
  const env = { SOURCE_DATE_EPOCH: process.env.SOURCE_DATE_EPOCH ?? (await sourceDate(pypiContext)) };
  const { exitCode } = await context.run({ ...(await pypiContext.tools.build(folder)), cwd: python.directory, env });
  if (exitCode !== 0)
    throw new Problem(`the Python build exited with ${exitCode}`, { advice: 'Fix the cause that it printed.' });
  const made = existsSync(folder) ? readdirSync(folder).sort() : [];
  // Wheels first: an installer that sees only the source archive builds it, and an index describes a release by its first file.
  const names = [/\.whl$/, /\.(tar\.gz|zip)$/].flatMap((ending) => made.filter((name) => ending.test(name)));
  if (names.length === 0)
    throw new Problem('the Python build made no wheel and no source archive', { advice: 'Look at `buildArgs`.' });
  return names.map((name) => join(folder, name));
}

/** With a fixed time, most build backends give the same bytes on another machine. */
async function sourceDate({ project: { repository }, release }: PypiContext): Promise<string> {
  const committed = await repository?.git.run(['log', '-1', '--no-show-signature', '--format=%ct']);
  return committed?.stdout.trim() || String(Date.parse(release.date) / 1000);
}
