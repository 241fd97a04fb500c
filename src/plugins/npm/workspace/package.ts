import { statSync } from 'node:fs';
import { join } from 'node:path';
import { readJsonManifest } from '../../../edits/json-manifest.ts';
import { isRecord } from '../../../system/json.ts';

/** The dependencies that those who install a package need too. */
export const RUNTIME_FIELDS = ['dependencies', 'optionalDependencies', 'peerDependencies'];
const DEPENDENCY_FIELDS = [...RUNTIME_FIELDS, 'devDependencies'];
const COARSEST_CLOCK_MS = 2000;

export interface Dependency {
  field: string;
  /** Its name, or its alias. */
  key: string;
  spec: string;
}

export interface Package {
  /** Absolute, like `file`. */
  directory: string;
  file: string;
  name: string | undefined;
  version: string | undefined;
  isPrivate: boolean;
  dependencies: Dependency[];
  fields: Record<string, unknown>;
}

// A run reads a workspace several times, and few of its files change in between.
const parsed = new Map<string, { stamp: string; found: Package }>();

export function readPackage(directory: string): Package {
  const file = join(directory, 'package.json');
  const stamp = stampOf(file);
  const last = parsed.get(file);
  if (last && last.stamp === stamp) return last.found;
  const found = parsePackage(directory, file);
  if (stamp !== undefined) parsed.set(file, { stamp, found });
  return found;
}

/** As in git's index, a file that was written a moment ago may change again under the same times, and gets no stamp. */
function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return Date.now() - ctimeMs > COARSEST_CLOCK_MS ? `${ino} ${size} ${mtimeMs} ${ctimeMs}` : undefined;
  } catch {
    // Reading it gives the better message.
    return undefined;
  }
}

function parsePackage(directory: string, file: string): Package {
  const { fields, version } = readJsonManifest(file);
  return {
    directory,
    file,
    name: typeof fields.name === 'string' ? fields.name : undefined,
    version,
    isPrivate: Boolean(fields.private),
    dependencies: dependenciesOf(fields),
    fields,
  };
}

export function dependenciesOf(fields: Record<string, unknown>): Dependency[] {
  return DEPENDENCY_FIELDS.flatMap((field) =>
    Object.entries(isRecord(fields[field]) ? fields[field] : {}).flatMap(([key, spec]) =>
      typeof spec === 'string' ? { field, key, spec } : [],
    ),
  );
}
