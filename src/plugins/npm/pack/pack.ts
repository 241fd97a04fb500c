import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { Problem } from '../../../system/problem.ts';
import type { Artifact, WorkContext } from '../../kit/plugin.ts';
import { refuseDryRunSetting } from '../checks/tools.ts';
import type { NpmContext, Upload } from '../context.ts';
import { LATEST } from '../dist-tag.ts';
import { planDistTag } from '../other-releases.ts';

import { isPackedApart } from './commands.ts';
import { type Group, packGroups } from './groups.ts';
import { inspect, type Packed } from './inspect.ts';
import { LIFECYCLES, ROOT_SCRIPTS, rootWithScripts, scriptsOf } from './lifecycle.ts';
import { contentsOf } from './package-contents.ts';
import { runScripts, type ScriptOwner } from './run-script.ts';
import { writeTarballs } from './write-tarballs.ts';

/** Runs the scripts, packs every upload into `folder`, and looks inside. One group at a time: builds may share files. */
export async function packAll(npmContext: NpmContext, context: WorkContext, folder: string): Promise<Artifact[]> {
  await refuseDryRunSetting(npmContext.uploads);
  const packed: Packed[] = [];
  await runRootScripts(npmContext, context, ROOT_SCRIPTS);
  for (const [index, group] of (await packGroups(npmContext)).entries()) {
    packed.push(...(await packGroup(npmContext, context, group, join(folder, String(index)))));
  }
  await runRootScripts(npmContext, context, ['postpack']);
  await inspect(npmContext, context, packed);
  return packed.map(({ upload, path, tarball }) => ({
    id: upload.name,
    path,
    contents: contentsOf(upload, tarball.files),
  }));
}

async function packGroup(
  npmContext: NpmContext,
  context: WorkContext,
  group: Group,
  folder: string,
): Promise<Packed[]> {
  const { client } = npmContext.workspace;
  const { beforePacking, whilePacking } = LIFECYCLES[client.id];
  const isApart = isPackedApart(npmContext, group[0]);
  const owners = await Promise.all(group.map((upload) => scriptOwner(npmContext, context, upload)));
  for (const owner of owners) {
    await runScripts(npmContext, context, owner, isApart ? [...beforePacking, ...whilePacking] : beforePacking);
  }
  mkdirSync(folder, { recursive: true });
  const env = owners.every((one) => one.env?.npm_config_tag === owners[0]?.env?.npm_config_tag) ? owners[0]?.env : {};
  // The libraries that read and upload a tarball load while the package manager works.
  const [, { readTarball }] = await Promise.all([
    writeTarballs(npmContext, context, group, { folder, env }),
    import('../client/tarball.ts'),
    import('../client/document.ts'),
  ]);
  if (isApart) for (const owner of owners) await runScripts(npmContext, context, owner, ['postpack']);
  const found: Omit<Packed, 'upload'>[] = [];
  for (const path of readdirSync(folder).flatMap((name) => (name.endsWith('.tgz') ? join(folder, name) : []))) {
    found.push({ path, tarball: await readTarball(readFileSync(path), path) });
  }
  return group.map((upload) => {
    const isOnly = group.length === 1 && found.length === 1;
    const own = found.find(({ tarball }) => isOnly || tarball.manifest.name === upload.name);
    if (own) return { upload, ...own };
    throw new Problem(`${client.program} pack made no tarball with the name ${upload.name}`, {
      advice: `Make sure that \`${client.program} pack\` works in its folder, and that no script changes its name.`,
    });
  });
}

/** A script that guards `latest` reads the dist-tag from `npm_config_tag`, as after `npm publish --tag`. */
async function scriptOwner(npmContext: NpmContext, { signal }: WorkContext, upload: Upload): Promise<ScriptOwner> {
  const { member, version } = upload;
  const route = await upload.route();
  const { beforePacking, whilePacking } = LIFECYCLES[npmContext.workspace.client.id];
  if (scriptsOf(member, [...beforePacking, ...whilePacking]).length === 0) return { member, version, route };
  // The checks' answer will do, and packing needs no registry.
  const packument = await route.registry.packument(signal, 0).catch(() => undefined);
  const distTag = await planDistTag(npmContext, upload, route, packument);
  return { member, version, route, env: distTag === LATEST ? {} : { npm_config_tag: distTag } };
}

async function runRootScripts(npmContext: NpmContext, context: WorkContext, names: readonly string[]): Promise<void> {
  const member = rootWithScripts(npmContext);
  const route = await npmContext.uploads[0]?.route();
  if (!member || !route) return;
  const version = npmContext.released.bumpOf(member)?.version ?? member.version;
  await runScripts(npmContext, context, { member, version, route }, names);
}
