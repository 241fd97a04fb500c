import { join } from 'node:path';
import { readJsonManifest } from '../../../edits/json-manifest.ts';
import { isRecord } from '../../../system/json.ts';

/** The dependencies that those who install a package need too. */
export const RUNTIME_FIELDS = ['dependencies', 'optionalDependencies', 'peerDependencies'];
const DEPENDENCY_FIELDS = [...RUNTIME_FIELDS, 'devDependencies'];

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

export function readPackage(directory: string): Package {
  const file = join(directory, 'package.json');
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
