import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { NpmContext } from '../context.ts';
import { section } from '../settings/translate.ts';
import type { Client } from '../workspace/clients.ts';
import type { Package } from '../workspace/package.ts';

/** The scripts that a package manager's own publish command runs, in order. */
export interface Lifecycle {
  /** Those that its pack command leaves out. */
  beforePacking: readonly string[];
  /** Its pack command runs these before it writes the tarball, and `postpack` afterwards. */
  whilePacking: readonly string[];
  afterUpload: readonly string[];
}

const NPM: Lifecycle = {
  beforePacking: ['prepublishOnly'],
  whilePacking: ['prepack', 'prepare'],
  afterUpload: ['publish', 'postpublish'],
};

export const LIFECYCLES: Record<Client['id'], Lifecycle> = {
  npm: NPM,
  bun: NPM,
  pnpm: { ...NPM, beforePacking: ['prepublishOnly', 'prepublish'] },
  'yarn-classic': { ...NPM, beforePacking: ['prepublish', 'prepare', 'prepublishOnly'], whilePacking: ['prepack'] },
  yarn: { beforePacking: ['prepublish'], whilePacking: ['prepack'], afterUpload: [] },
};

/** What Lerna runs in the root before it packs the members. It runs `postpack` there afterwards. */
export const ROOT_SCRIPTS = ['prepare', 'prepublishOnly', 'prepack'];

/** Those of these scripts that the package has. */
export function scriptsOf({ fields }: Package, names: readonly string[]): string[] {
  return names.filter((name) => section(fields, 'scripts')[name]);
}

/** The root whose own scripts run around the packing of its members. Only Lerna runs them; no package manager does. */
export function rootWithScripts({ workspace: { root, rootPackage }, uploads }: NpmContext): Package | undefined {
  const isPublished = uploads.some(({ member }) => member === rootPackage);
  return !isPublished && existsSync(join(root, 'lerna.json')) ? rootPackage : undefined;
}
