import { isRecord } from '../../system/json.ts';
import { Problem } from '../../system/problem.ts';
import { count, listSome } from '../../system/words.ts';
import type { Finding, WorkContext } from '../kit/plugin.ts';
import { jsonOf, lookUp } from '../kit/registry-lookup.ts';
import type { CargoContext } from './context.ts';
import { categoriesOf, cratesIoFaults } from './crates-io-rules.ts';
import { CRATES_IO } from './manifest.ts';
import type { CargoRegistry } from './registry.ts';
import { type IndexEntry, indexConfig, publishedEntries } from './registry-index.ts';
import { type CrateRelease, labelOf } from './releases.ts';

/** A crate with what the index has of it. */
export type ListedCrate = CrateRelease & { entries: IndexEntry[] };

// From src/rate_limiter.rs in rust-lang/crates.io.
const NEW_CRATES = { atOnce: 5, minutesEach: 10 };
const UPDATES = { atOnce: 30, minutesEach: 1 };
// From PublishLimitsConfig there.
const LARGEST_CRATE_BYTES = 10 * 1024 * 1024;
const TRUSTED_PUBLISHING_TOKEN = /^cio_tp_/;

export function goesToCratesIo({ registryOf }: CargoContext, release: CrateRelease): boolean {
  return registryOf(release).name === CRATES_IO;
}

export async function requireCratesIoRules(cargoContext: CargoContext): Promise<Finding> {
  const { root } = cargoContext.workspace;
  const uploads = cargoContext.uploads.filter((release) => goesToCratesIo(cargoContext, release));
  const categorised = uploads.find(({ crate }) => categoriesOf(crate, root).length > 0);
  const known = categorised && (await askCategories(cargoContext.registryOf(categorised)).catch(() => undefined));
  const faults = uploads.flatMap(({ crate }) => cratesIoFaults(crate, root, known));
  if (faults.length > 0) {
    throw new Problem(`crates.io would refuse this:\n${faults.join('\n')}`, {
      advice: 'Fix Cargo.toml, or set `publish = false` in it.',
    });
  }
  return categorised && !known
    ? { warning: 'crates.io did not list its categories, so they are not checked' }
    : undefined;
}

/** The rules that depend on what crates.io has already. */
export function judgeCratesIoUploads(crates: readonly ListedCrate[], token: string | undefined): Finding {
  for (const { crate, entries } of crates) {
    const known = entries[0]?.name ?? crate.name;
    if (known !== crate.name) {
      throw new Problem(`crates.io has ${crate.name} under the name ${known}.`, {
        advice: 'Spell it so in Cargo.toml.',
      });
    }
  }
  const fresh = crates.filter(({ entries }) => entries.length === 0).map(({ crate }) => crate.name);
  if (fresh.length > 0 && TRUSTED_PUBLISHING_TOKEN.test(token ?? '')) {
    throw new Problem(`Trusted publishing cannot create a crate, and crates.io has no ${listSome(fresh)} yet.`, {
      advice: 'Make the first release with an API token.',
    });
  }
  const minutes = Math.max(
    (fresh.length - NEW_CRATES.atOnce) * NEW_CRATES.minutesEach,
    (crates.length - fresh.length - UPDATES.atOnce) * UPDATES.minutesEach,
  );
  return minutes > 0
    ? { warning: `crates.io's rate limit will make the uploads wait about ${count(minutes, 'minute')} in all` }
    : undefined;
}

/** crates.io raises the limit for some crates, and only for those that it has. */
export async function judgeSize(
  cargoContext: CargoContext,
  release: CrateRelease,
  bytes: number,
  context: WorkContext,
): Promise<void> {
  if (bytes <= LARGEST_CRATE_BYTES || !goesToCratesIo(cargoContext, release)) return;
  const fault = `${labelOf(release)} is over 10 MiB, which crates.io refuses`;
  const entries = await publishedEntries(cargoContext.registryOf(release), release.crate.name);
  if (entries.length === 0) throw new Problem(fault, { advice: 'Leave files out with `exclude` in Cargo.toml.' });
  context.warn(`${fault} unless it has raised this crate's limit.`);
}

async function askCategories(registry: CargoRegistry): Promise<string[] | undefined> {
  const url = `${(await indexConfig(registry)).api}/api/v1/category_slugs`;
  const response = await lookUp(url, { accept: 'application/json' });
  const slugs = response && jsonOf(response, url).category_slugs;
  return Array.isArray(slugs) ? slugs.filter(isRecord).map(({ slug }) => String(slug)) : undefined;
}
