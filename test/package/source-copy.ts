import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, Sandbox } from '../support/sandbox.ts';

// They take no part in a build, and are most of an install's bytes.
const CHECKING_TOOLS = ['@biomejs/biome', '@vitest/coverage-v8', 'ajv', 'fast-check', 'knip', 'publint', 'vitest'];

/** A copy of this project in a git repository of its own. Packing builds, which must not touch the dist under test. */
export async function sourceCopy(): Promise<Sandbox> {
  const box = await Sandbox.create();
  const listing = execFileSync('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: checkout });
  for (const path of listing.toString().split('\0'))
    if (path && !path.startsWith('test/') && existsSync(join(checkout, path)))
      cpSync(join(checkout, path), box.path(path));

  const manifest = JSON.parse(box.read('package.json'));
  // The local registry's tarballs hold the same files, but are not the same bytes.
  const lock = JSON.parse(box.read('package-lock.json'), (key, value) => (key === 'integrity' ? undefined : value));
  for (const name of CHECKING_TOOLS) {
    delete manifest.devDependencies[name];
    delete lock.packages[''].devDependencies[name];
  }
  // The real ones would run this very test again.
  for (const name of ['lint', 'typecheck', 'pretest', 'test'])
    manifest.scripts[name] = `echo ${name} >> ../scripts-run`;
  box.write({ 'package.json': manifest, 'package-lock.json': lock }).initGit();
  mkdirSync(box.path('node_modules'));
  for (const name of readdirSync(join(checkout, 'node_modules'))) {
    const [from, to] = [join(checkout, 'node_modules', name), box.path(`node_modules/${name}`)];
    if (!name.startsWith('.')) symlinkSync(from, to);
  }
  return box;
}
