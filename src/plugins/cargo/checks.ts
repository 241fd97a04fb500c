import { resolve } from 'node:path';
import { isWithin } from '../../system/paths.ts';
import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import { listSome } from '../../system/words.ts';
import type { Check, CheckContext, Finding } from '../kit/plugin.ts';
import { requireVersion } from '../kit/tool-version.ts';
import type { CargoContext } from './context.ts';
import { listCrate } from './crate-contents.ts';
import { goesToCratesIo, judgeCratesIoUploads, requireCratesIoRules } from './crates-io.ts';
import { requireDependencies } from './dependency-checks.ts';
import { loginAdvice } from './registry.ts';
import { findVersion, isSparse, publishedEntries } from './registry-index.ts';
import { labelOf } from './releases.ts';

const LOWEST_CARGO = '1.65.0';
const LOWEST_CARGO_FOR_SPARSE = '1.68.0';

export function publishChecks(cargoContext: CargoContext): Check[] {
  const check = (
    title: string,
    run: (cargoContext: CargoContext, context: CheckContext) => Promise<Finding>,
    scope?: Check['scope'],
  ): Check => ({
    title,
    phase: 'publish',
    scope,
    run: (context) => run(cargoContext, context),
  });
  return [
    check('cargo is installed', requireCargo),
    check('a token for the Cargo registry', requireTokens, 'login'),
    {
      title: "the crates' dependencies can be published",
      phase: 'publish',
      run: (_context, earlier) => requireDependencies(cargoContext, earlier),
    },
    check("the crates meet their registry's rules", requireCratesIoRules),
    check('no untracked file would go into a crate', refuseUntracked),
    check('the version is free in the Cargo registry', requireFree, 'unreleased'),
  ];
}

async function requireCargo(cargoContext: CargoContext): Promise<Finding> {
  const cargo = await cargoContext.installedCargo();
  requireVersion(cargo, LOWEST_CARGO);
  // An older cargo reads crates.io's git index.
  const others = cargoContext.uploads.filter((release) => !goesToCratesIo(cargoContext, release));
  if (others.map(cargoContext.registryOf).some(isSparse))
    requireVersion(cargo, LOWEST_CARGO_FOR_SPARSE, 'a sparse index');
  return cargo.version;
}

async function requireTokens({ uploads, registryOf }: CargoContext): Promise<undefined> {
  const lacking = uploads.map(registryOf).find(({ token, hasProvider }) => !token && !hasProvider);
  if (lacking)
    throw new Problem(`There is no token for the registry ${lacking.name}.`, { advice: loginAdvice(lacking) });
}

/** Cargo refuses to publish with them, though a release commit is made without them. */
async function refuseUntracked(cargoContext: CargoContext, context: CheckContext): Promise<undefined> {
  const { project, options, uploads } = cargoContext;
  if (!project.repository || options.allowDirty) return;
  const { git } = project.repository;
  const listing = await git.output(['ls-files', '-z', '--others', '--exclude-standard']);
  const untracked = new Set(listing.split('\0').flatMap((path) => (path ? resolve(git.directory, path) : [])));
  for (const release of uploads) {
    const { name, directory } = release.crate;
    if (![...untracked].some((path) => isWithin(directory, path))) continue;
    const packed = (await listCrate(cargoContext, release, context)) ?? [];
    const found = packed.filter((path) => untracked.has(resolve(directory, path)));
    if (found.length === 0) continue;
    throw new Problem(`git does not track ${listSome(found)}, which would go into ${name}.`, {
      advice: 'Commit them, ignore them or `exclude` them in Cargo.toml; or set `allowDirty` in the cargo entry.',
    });
  }
}

async function requireFree(cargoContext: CargoContext): Promise<Finding> {
  const { uploads, registryOf } = cargoContext;
  const listed = await Promise.all(
    uploads.map(async (release) => ({
      ...release,
      entries: await withRetries(() => publishedEntries(registryOf(release), release.crate.name)),
    })),
  );
  const taken = listed.filter(({ entries, version }) => findVersion(entries, version)).map(labelOf);
  if (taken.length > 0) {
    throw new Problem(`The registry already has ${listSome(taken)}.`, { advice: 'Release another version.' });
  }
  const onCratesIo = listed.filter((release) => goesToCratesIo(cargoContext, release));
  const warning = judgeCratesIoUploads(onCratesIo, onCratesIo[0] && registryOf(onCratesIo[0]).token);
  const firstUploads = listed.flatMap(({ crate, entries }) => (entries.length === 0 ? crate.name : []));
  return warning ?? (firstUploads.length > 0 ? `first upload of ${listSome(firstUploads)}` : undefined);
}
