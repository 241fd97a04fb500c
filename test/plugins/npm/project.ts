import { createHash } from 'node:crypto';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { create } from 'tar';
import { onTestFinished } from 'vitest';
import { findExecutable } from '../../../src/system/find-executable.ts';
import { type Registry, sharedRegistry, uniqueName } from '../../support/registry.ts';
import { type RegistryProxy, startProxy } from '../../support/registry-proxy.ts';
import { type Files, type Sandbox, tools } from '../../support/sandbox.ts';
import { sandbox } from '../../support/testing.ts';

export type Project = { box: Sandbox; registry: RegistryProxy; name: string };

export const PROGRAMS = {
  npm: { name: 'npm', path: findExecutable('npm', '/') },
  'npm 9': { name: 'npm', path: join(tools, 'npm-9/bin/npm-cli.js') },
  'npm 10': { name: 'npm', path: join(tools, 'npm-10/bin/npm-cli.js') },
  'newest npm': { name: 'npm', path: join(tools, 'npm-newest/bin/npm-cli.js') },
  'pnpm 9': { name: 'pnpm', path: join(tools, 'pnpm-9/bin/pnpm.cjs') },
  'pnpm 11': { name: 'pnpm', path: join(tools, 'pnpm-11/bin/pnpm.mjs') },
  'newest pnpm': { name: 'pnpm', path: join(tools, `@pnpm/exe.${process.platform}-${process.arch}/pnpm`) },
  pnpm: { name: 'pnpm', path: join(tools, 'pnpm/bin/pnpm.cjs') },
  'Yarn 1': { name: 'yarn', path: join(tools, 'yarn/bin/yarn.js') },
  'Yarn 4': { name: 'yarn', path: join(tools, 'yarn-berry/bin/yarn.js') },
  // The tools are installed without their scripts, one of which would link this.
  Bun: { name: 'bun', path: join(tools, '@oven', readdirSync(join(tools, '@oven'))[0]!, 'bin/bun') },
};

export type Program = keyof typeof PROGRAMS;

const SCRIPTS = ['prepublish', 'prepublishOnly', 'prepack', 'prepare', 'postpack', 'publish', 'postpublish'];

export async function proxy(): Promise<RegistryProxy> {
  const registry = await startProxy(await sharedRegistry());
  onTestFinished(() => registry.stop());
  return registry;
}

/** A sandbox that is logged in to a registry whose faults the test can switch on. It is not in git yet. */
export async function emptyProject(options: object = {}): Promise<Project> {
  const box = await sandbox({
    '.foundryrc': { releaseCommands: ['git', { type: 'npm', ...options }] },
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
  });
  const registry = await proxy();
  registry.logIn(box);
  install(box, 'npm');
  return { box, registry, name: uniqueName() };
}

export async function lonePackage(fields: object = {}, options: object = {}, files: Files = {}): Promise<Project> {
  const project = await emptyProject(options);
  const manifest = { name: project.name, version: '1.0.0', ...fields };
  project.box.write({ 'package.json': manifest, ...files }).initGit();
  return { ...project, name: manifest.name };
}

/** Puts the real program on the sandbox's PATH, behind a wrapper that lists its runs. */
export function install(box: Sandbox, program: Program): void {
  const { name, path } = PROGRAMS[program];
  box.write({ [`../bin/${name}`]: `#!/bin/sh\necho "${name} $*" >> '${box.root}/runs'\nexec '${path}' "$@"\n` });
}

/** The command lines of the package managers since the last call, without the folders and the questions of the checks. */
export function takeRuns(box: Sandbox): string[] {
  return takeLines(box, '../runs')
    .filter((run) => !/ (--version|config list)/.test(run))
    .map((run) => run.replace(/ --pack-destination .*/, ''));
}

/** Every lifecycle script, and a hook that none of them may set off. Each notes its name and the version that it sees. */
export function loggingScripts(): Record<string, string> {
  const names = [...SCRIPTS, 'preprepublishOnly'];
  return Object.fromEntries(names.map((name) => [name, `echo ${name} $npm_package_version >> "$HOME/../scripts"`]));
}

export function takeScripts(box: Sandbox): string[] {
  return takeLines(box, '../scripts');
}

function takeLines(box: Sandbox, path: string): string[] {
  const lines = box.exists(path) ? box.read(path).trim().split('\n') : [];
  box.remove(path);
  return lines;
}

/** foundry and all that it starts then run on Node 24. */
export function useNode24(box: Sandbox): void {
  const node = join(tools, 'node-24/bin/node');
  box.remove('../bin/node');
  symlinkSync(node, box.path('../bin/node'));
  box.foundry = (args, options) => box.run('foundry', typeof args === 'string' ? args.split(' ') : args, options);
}

/** Someone else publishes a version. */
export async function publishElsewhere(registry: Registry, name: string, version: string): Promise<void> {
  const tarball = `${name}-${version}.tgz`;
  const { project } = await sandbox({ 'package/package.json': { name, version } });
  const bytes = await create({ cwd: project, gzip: true }, ['package']).concat();
  const shasum = createHash('sha1').update(bytes).digest('hex');
  const reply = await fetch(registry.url + name.replace('/', '%2f'), {
    method: 'PUT',
    headers: { authorization: `Bearer ${registry.token}`, 'content-type': 'application/json', connection: 'close' },
    body: JSON.stringify({
      name,
      'dist-tags': { latest: version },
      versions: { [version]: { name, version, dist: { shasum, tarball: `${registry.url}${name}/-/${tarball}` } } },
      _attachments: { [tarball]: { data: bytes.toString('base64'), length: bytes.length } },
    }),
  });
  if (!reply.ok) throw new Error(await reply.text());
}
