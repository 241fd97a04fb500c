import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkout } from '../../test/support/sandbox.ts';

// Of each, the last major that runs on Node 20.
export const PEERS = {
  '@changesets/cli': '2.31.1',
  bumpp: '10.4.1',
  'commit-and-tag-version': '12.7.3',
  foundry: '4.7.0',
  'foundry-release-git': '2.1.2',
  'foundry-release-npm': '2.1.1',
  np: '10.3.0',
  'release-it': '19.2.4',
};

/** Installs the peers outside the checkout where they are missing, and gives the folder of their executables. */
export function installPeers(): string {
  const folder = process.env.BENCH_PEERS ?? join(homedir(), '.cache', 'foundry-bench-peers');
  const isInstalled = ([name, version]: [string, string]) => {
    const manifest = join(folder, 'node_modules', name, 'package.json');
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  };
  if (!Object.entries(PEERS).every(isInstalled)) {
    console.error(`Installing the peers in ${folder}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: PEERS }));
    npmInstall(folder);
  }
  return join(folder, 'node_modules', '.bin');
}

/** Packs the checkout and installs the tarball as a user would, until this process ends. Gives the executable. */
export function installFoundry(): string {
  const folder = mkdtempSync(join(tmpdir(), 'foundry-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  execFileSync('npm', ['pack', '--silent', '--pack-destination', folder], { cwd: checkout, stdio: ['ignore', 2, 2] });
  npmInstall(folder, `./${readdirSync(folder)[0]}`);
  return join(folder, 'node_modules', '.bin', 'foundry');
}

function npmInstall(folder: string, ...packages: string[]): void {
  const flags = ['--prefix', folder, '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  execFileSync('npm', ['install', ...flags, ...packages], { cwd: folder, stdio: ['ignore', 2, 2] });
}
