import type { Client } from '../workspace/clients.ts';
import { askTool } from './ask-tool.ts';
import { type Asked, type NpmSettings, type PackageManager, withoutUndefined } from './translate.ts';
import { askYarnClassic } from './yarn-classic.ts';

/** pnpm and Yarn 1 list their settings. Bun cannot, and Yarn 2 needs a process for each, so their files are read. */
export async function findPackageManager(
  id: Client['id'],
  root: string,
  npmVersion: () => Promise<string | undefined>,
): Promise<PackageManager> {
  const fromFiles = (read: (root: string, asked: Asked) => NpmSettings, version?: string): PackageManager => ({
    version,
    settingsFor: (asked) => ({ ...withoutUndefined(read(root, asked)), ...asked.publishConfig }),
  });
  switch (id) {
    case 'npm':
      return { version: await npmVersion(), settingsFor: ({ publishConfig }) => publishConfig };
    case 'pnpm':
      return (await import('./pnpm.ts')).askPnpm(root);
    case 'yarn-classic':
      return askYarnClassic(root);
    case 'yarn':
      return fromFiles((await import('./yarn.ts')).yarnSettings);
    case 'bun':
      return fromFiles((await import('./bun.ts')).bunSettings, (await askTool('bun', ['--version'], root)).trim());
  }
}
