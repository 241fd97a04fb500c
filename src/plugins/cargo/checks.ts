import { relative, resolve } from 'node:path';
import { tomlValue } from '../../edits/toml.ts';
import { commandFailed, missingProgram } from '../../system/command.ts';
import { findExecutable } from '../../system/find-executable.ts';
import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import { withScratchFolder } from '../../system/scratch-folder.ts';
import { listSome } from '../../system/words.ts';
import type { Check, CheckContext } from '../kit/plugin.ts';
import type { CargoContext } from './context.ts';
import { CRATES_IO, loginAdvice } from './registry.ts';
import { publishedChecksum } from './registry-index.ts';
import { type Crate, isPublishable } from './workspace.ts';

export function publishChecks(cargoContext: CargoContext): Check[] {
  return [
    { title: 'cargo is installed', phase: 'publish', run: async () => requireCargo(cargoContext) },
    { title: 'a token for the Cargo registry', phase: 'publish', run: async () => requireTokens(cargoContext) },
    { title: 'the crates can be published', phase: 'publish', run: async () => requirePublishable(cargoContext) },
    {
      title: 'no untracked file would go into a crate',
      phase: 'publish',
      run: (context) => refuseStrays(cargoContext, context),
    },
    {
      title: 'the version is free in the Cargo registry',
      phase: 'publish',
      scope: 'unreleased',
      run: () => requireFree(cargoContext),
    },
  ];
}

function requireCargo({ project }: CargoContext): undefined {
  if (!findExecutable('cargo', project.directory)) throw missingProgram('cargo');
}

function requireTokens({ crates, registryOf }: CargoContext): undefined {
  const lacking = crates.map(registryOf).find(({ token, hasProvider }) => !token && !hasProvider);
  if (lacking)
    throw new Problem(`There is no token for the registry ${lacking.name}.`, { advice: loginAdvice(lacking) });
}

/** What cargo or crates.io would refuse only at the upload, when the tag is public. */
function requirePublishable(cargoContext: CargoContext): undefined {
  const faults = [
    ...cargoContext.cycles.map(
      (cycle) =>
        `${cycle.join(' and ')} need each other: take the version off the development dependency between them.`,
    ),
    ...cargoContext.crates.flatMap((crate) => faultsOf(cargoContext, crate)),
  ];
  if (faults.length > 0)
    throw new Problem(faults.join('\n'), { advice: 'Fix Cargo.toml, or set `publish = false` in it.' });
}

function faultsOf({ workspace, registryOf }: CargoContext, crate: Crate): string[] {
  const has = (key: string): boolean => tomlValue(crate.manifest, 'package', key) !== undefined;
  const lacking = [
    has('description') ? [] : 'description',
    has('license') || has('license-file') ? [] : 'license',
  ].flat();
  const needs = crate.dependencies.flatMap(({ directory, requirement, isDevelopment }) => {
    const sibling = workspace.members.find((member) => member.directory === directory);
    const name = sibling?.name ?? relative(crate.directory, directory);
    if (!requirement) return isDevelopment ? [] : `${crate.name} needs ${name} by path alone, with no \`version\`.`;
    return sibling && !isPublishable(sibling) ? `${crate.name} needs ${name}, which is never published.` : [];
  });
  const isIncomplete = lacking.length > 0 && registryOf(crate).name === CRATES_IO;
  return isIncomplete
    ? [`${crate.name} has no ${lacking.join(' and no ')}, which crates.io requires.`, ...needs]
    : needs;
}

/** Cargo refuses to publish with them, though a release commit is made without them. */
async function refuseStrays(
  { project: { repository }, options, crates, cargo }: CargoContext,
  context: CheckContext,
): Promise<undefined> {
  if (!repository || options.allowDirty) return;
  const { git } = repository;
  const listing = await git.output(['ls-files', '-z', '--others', '--exclude-standard']);
  const untracked = new Set(listing.split('\0').flatMap((path) => (path ? resolve(git.directory, path) : [])));
  for (const crate of crates.filter(({ directory }) => [...untracked].some((path) => path.startsWith(directory)))) {
    const packed = await withScratchFolder(async (folder) => {
      const command = cargo('package', crate, ['--list', '--allow-dirty', '--target-dir', folder]);
      const finished = await context.run(command);
      if (finished.exitCode !== 0) throw commandFailed({ file: 'cargo', args: ['package', '--list'] }, finished);
      return finished.stdout.split(/\r?\n/);
    });
    const strays = packed.filter((path) => untracked.has(resolve(crate.directory, path)));
    if (strays.length === 0) continue;
    throw new Problem(`git does not track ${listSome(strays)}, which would go into ${crate.name}.`, {
      advice: 'Commit them, ignore them or `exclude` them in Cargo.toml; or set `allowDirty` in the cargo entry.',
    });
  }
}

async function requireFree({ crates, registryOf, version }: CargoContext): Promise<undefined> {
  const checksums = await Promise.all(
    crates.map((crate) => withRetries(() => publishedChecksum(registryOf(crate), crate.name, version))),
  );
  const taken = crates.filter((_crate, index) => checksums[index] !== undefined).map(({ name }) => name);
  if (taken.length > 0)
    throw new Problem(`Version ${version} of ${listSome(taken)} is already published.`, {
      advice: 'Release another version.',
    });
}
