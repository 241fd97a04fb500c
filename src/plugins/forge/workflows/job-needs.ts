import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJsonManifest } from '../../../edits/json-manifest.ts';
import { quoteWord } from '../../../system/command.ts';
import { isRecord } from '../../../system/json.ts';
import { foldersUpFrom, isWithin } from '../../../system/paths.ts';
import type { CiJob } from '../../kit/pull-request.ts';

export type Ecosystem = 'npm' | 'pypi' | 'cargo';

/** What a release job needs on any forge. */
export interface JobNeeds {
  /** Whose tools must be installed. */
  builds: Ecosystem[];
  /** Whose registries it uploads to. */
  uploads: Ecosystem[];
  /** Shell lines, from the repository's root, that install the project's dependencies and run foundry. */
  install: string[];
  release: string;
  /** Tells the workflows of a repository's projects apart. */
  fileSuffix: string;
}

const PACKAGE = 'foundry-release';
const ECOSYSTEMS: readonly Ecosystem[] = ['npm', 'pypi', 'cargo'];
const BUN = { install: ['npm install --global bun', 'bun install --frozen-lockfile'], run: 'npx' };
const BY_LOCK_FILE: Readonly<Record<string, { install: string[]; run: string }>> = {
  'pnpm-lock.yaml': { install: ['corepack enable', 'pnpm install --frozen-lockfile'], run: 'pnpm exec' },
  'yarn.lock': { install: ['corepack enable', 'yarn install --frozen-lockfile'], run: 'yarn' },
  'bun.lock': BUN,
  'bun.lockb': BUN,
  'package-lock.json': { install: ['npm ci'], run: 'npx' },
};
const WITHOUT_LOCK_FILE = { install: ['npm install --no-package-lock'], run: 'npx' };

export function jobNeeds({ project, entries, args, foundryVersion }: CiJob): JobNeeds {
  const { directory, repository } = project;
  const manifestPath = join(directory, 'package.json');
  const manifest = existsSync(manifestPath) ? readJsonManifest(manifestPath).fields : undefined;
  const folders = foldersUpFrom(directory).filter((folder) => isWithin(repository?.root ?? directory, folder));
  const [, client = WITHOUT_LOCK_FILE] =
    Object.entries(BY_LOCK_FILE).find(([file]) => folders.some((folder) => existsSync(join(folder, file)))) ?? [];
  const hasFoundry = [manifest?.dependencies, manifest?.devDependencies].some(
    (list) => isRecord(list) && PACKAGE in list,
  );
  const foundry = hasFoundry ? `${client.run} foundry` : `npx --yes --package ${PACKAGE}@${foundryVersion} foundry`;
  const folder = repository?.prefix.replace(/\/$/, '') ?? '';
  const isUploaded = (ecosystem: Ecosystem): boolean =>
    entries.some(({ type, options }) => {
      if (type !== ecosystem || !isRecord(options) || options.publish === false) return false;
      const isPrivateRoot = manifest?.private === true && !options.workspaces && (options.directory ?? '.') === '.';
      return type !== 'npm' || !isPrivateRoot;
    });
  return {
    builds: ECOSYSTEMS.filter((ecosystem) => entries.some(({ type }) => type === ecosystem)),
    uploads: ECOSYSTEMS.filter(isUploaded),
    install: [...(folder ? [`cd ${quoteWord(`./${folder}`)}`] : []), ...(manifest ? client.install : [])],
    release: `${foundry} ${args}`,
    fileSuffix: folder && `-${folder.replace(/[^\w.-]+/g, '-')}`,
  };
}
