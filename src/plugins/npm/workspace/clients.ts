import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTextFile } from '../../../edits/text-file.ts';
import type { Package } from './package.ts';

/** A package manager. */
export interface Client {
  id: 'npm' | 'pnpm' | 'yarn' | 'yarn-classic' | 'bun';
  program: string;
  /** Files that only its projects have. */
  signs: readonly string[];
  /** It turns `workspace:` and `catalog:` into real ranges as it packs. */
  resolvesProtocols: boolean;
}

const NPM: Client = {
  id: 'npm',
  program: 'npm',
  signs: ['package-lock.json', 'npm-shrinkwrap.json'],
  resolvesProtocols: false,
};

const YARN_CLASSIC: Client = {
  id: 'yarn-classic',
  program: 'yarn',
  signs: ['yarn.lock'],
  resolvesProtocols: false,
};

const YARN: Client = {
  id: 'yarn',
  program: 'yarn',
  signs: ['.yarnrc.yml'],
  resolvesProtocols: true,
};

/** Where a project has the signs of several, the first wins: a stray package-lock.json is common. */
const CLIENTS: readonly Client[] = [
  {
    id: 'pnpm',
    program: 'pnpm',
    signs: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'],
    resolvesProtocols: true,
  },
  {
    id: 'bun',
    program: 'bun',
    signs: ['bun.lock', 'bun.lockb'],
    resolvesProtocols: true,
  },
  YARN,
  YARN_CLASSIC,
  NPM,
];

/** The package manager that the root's `packageManager` names, else the one whose files are there. */
export function findClient(root: string, fields: Package['fields'] = {}): Client {
  const [program, version = ''] = String(fields.packageManager).split('@');
  if (program === 'yarn' && version) return /^[01]\./.test(version) ? YARN_CLASSIC : YARN;
  const client =
    CLIENTS.find((one) => one.program === program && program !== 'yarn') ??
    CLIENTS.find(({ signs }) => signs.some((sign) => existsSync(join(root, sign))));
  const hasNewLock = client === YARN_CLASSIC && /^__metadata:/m.test(readTextFile(join(root, 'yarn.lock'))?.text ?? '');
  return hasNewLock ? YARN : (client ?? NPM);
}
