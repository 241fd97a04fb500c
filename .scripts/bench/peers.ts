import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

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
    const flags = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund'];
    execFileSync('npm', ['install', ...flags], { cwd: folder, stdio: ['ignore', 2, 2] });
  }
  return join(folder, 'node_modules', '.bin');
}
