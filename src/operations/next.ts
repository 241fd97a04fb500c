import { chooseRelease } from '../release/plan/versions/choose-release.ts';
import type { Io } from '../release/project/io.ts';
import type { ReleaseOptions } from '../release/project/options.ts';
import type { Target } from '../versioning/target.ts';
import { loadProject } from './session.ts';

export interface NextVersion {
  /** `null` where there is nothing to release. */
  version: string | null;
  targets: Target[];
  explanation: string[];
}

/** What a release would be, by default for `auto`. It changes and fetches nothing. */
export async function next(options: ReleaseOptions, io: Pick<Io, 'ask' | 'emit'>): Promise<NextVersion> {
  const { version = 'auto', preid, packages = [] } = options;
  const request = { version, preid, packages: [...packages] };
  const { release, explanation } = await chooseRelease(await loadProject(options), request, io, { fetch: false });
  return { version: release?.version ?? null, targets: release?.targets ?? [], explanation };
}
