import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { foldersUpFrom, isWithin, pathFrom } from '../../../system/paths.ts';
import { Problem } from '../../../system/problem.ts';
import type { WorkContext } from '../../kit/plugin.ts';
import type { Tarball } from '../client/tarball.ts';
import type { NpmContext, Upload } from '../context.ts';
import { routeFor } from '../route.ts';
import { section } from '../settings/translate.ts';
import { readPackage } from '../workspace/package.ts';
import { together } from '../workspace/workspace.ts';
import { missingEntryPoints } from './entry-points.ts';
import { localDependencies, localDependencyProblem } from './local-dependencies.ts';

export interface Packed {
  upload: Upload;
  path: string;
  tarball: Tarball;
}

/** Throws one problem that names all that is wrong in the tarballs. */
export async function inspect(npmContext: NpmContext, context: WorkContext, packed: readonly Packed[]): Promise<void> {
  const problems: (Problem | undefined)[] = [];
  for (const one of packed) {
    problems.push(
      otherIdentity(one),
      await otherRegistry(npmContext, one),
      await sourceLeftBehind(npmContext, one.upload),
      brokenEntryPoints(npmContext, context, one),
      brokenDependencies(npmContext, one),
    );
  }
  const found = problems.filter((problem) => problem !== undefined);
  if (found.length > 0) throw together(found);
}

function otherIdentity({ upload: { id }, tarball: { manifest } }: Packed): Problem | undefined {
  const packed = `${manifest.name}@${String(manifest.version).replace(/^v|\+.*/g, '')}`;
  if (packed !== id) {
    return new Problem(`the tarball holds ${packed}, not ${id}`, {
      advice: 'Make the packed package.json after the version is set: in a `prepack` script, or in a later step.',
    });
  }
  if (!manifest.private) return undefined;
  return new Problem(`the tarball of ${id} is marked private`, {
    advice: 'Take "private" out of the packed package.json.',
  });
}

/** The checks have only seen the source's package.json. */
async function otherRegistry({ tools }: NpmContext, { upload, tarball }: Packed): Promise<Problem | undefined> {
  if (!Object.keys(section(tarball.manifest, 'publishConfig')).some((key) => key.endsWith('registry')))
    return undefined;
  const [checked, packed] = await Promise.all([upload.route(), routeFor(upload.name, tarball.manifest, tools)]);
  if (checked.registry.url === packed.registry.url) return undefined;
  return new Problem(
    `the tarball of ${upload.id} names ${packed.registry.url}, but its source leads to ${checked.registry.url}`,
    {
      advice: 'Name the same registry in the "publishConfig" of both package.json files.',
    },
  );
}

/** With `directory` set to a build's output, only the copy gets the version, and the tag would hold the old one. */
async function sourceLeftBehind(
  { plan, options }: NpmContext,
  { member, name, version }: Upload,
): Promise<Problem | undefined> {
  const { directory, repository } = plan.project;
  if (options.workspaces || !repository) return undefined;
  const source = foldersUpFrom(dirname(member.directory))
    .filter((folder) => isWithin(directory, folder) && existsSync(join(folder, 'package.json')))
    .map(readPackage)
    .find((one) => one.name === name && one.version && !one.version.startsWith('0.0.0'));
  if (!source || source.version?.replace(/\+.*/, '') === version) return undefined;
  if (await repository.git.succeeds(['ls-files', '--error-unmatch', '--', member.file])) return undefined;
  const [copy, original] = [pathFrom(directory, member.file), pathFrom(directory, source.file)];
  return new Problem(
    `${copy} got the version, but git does not track it, and ${original} is still at ${source.version}`,
    {
      advice: `Run \`foundry abort\`. Then set "directory" to "${pathFrom(directory, source.directory)}", and "publishDirectory" to "${pathFrom(source.directory, member.directory)}".`,
    },
  );
}

function brokenEntryPoints(
  { options }: NpmContext,
  context: WorkContext,
  { upload, tarball }: Packed,
): Problem | undefined {
  if (options.allowMissingEntryPoints) return undefined;
  const missing = missingEntryPoints(tarball);
  const describe = (isUsed: boolean): string =>
    missing.flatMap((one) => (one.isUsed === isUsed ? `${one.target} ("${one.field}")` : [])).join(', ');
  if (describe(false)) context.warn(`The tarball of ${upload.id} lacks ${describe(false)}. It works without that.`);
  if (!describe(true)) return undefined;
  return new Problem(`the tarball of ${upload.id} lacks ${describe(true)}`, {
    advice:
      'Build before packing, in a `prepack` script or an earlier step, and check "files" and .npmignore. To publish it as it is, set "allowMissingEntryPoints": true.',
  });
}

function brokenDependencies({ options, workspace }: NpmContext, { upload, tarball }: Packed): Problem | undefined {
  const paths = tarball.files.map(({ path }) => path);
  const local = localDependencies(tarball.manifest, paths, options.allowLocalDependencies);
  return local.length > 0 ? localDependencyProblem(`the tarball of ${upload.id}`, local, workspace.client) : undefined;
}
