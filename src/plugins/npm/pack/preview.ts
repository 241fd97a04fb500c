import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';

import type { PackageContents } from '../../kit/plugin.ts';
import type { NpmContext, Upload } from '../context.ts';

import { canSelectByName } from './commands.ts';
import { packedPaths } from './folder.ts';
import { contentsOf } from './package-contents.ts';

/** What npm's own rules would pack now, with no process. Bundled dependencies, and folders not yet built, are left out. */
export function previewAll(npmContext: NpmContext): Promise<PackageContents[]> {
  const built = npmContext.uploads.filter(({ folder }) => existsSync(join(folder, 'package.json')));
  return Promise.all(built.map((upload) => preview(npmContext, upload)));
}

async function preview(npmContext: NpmContext, upload: Upload): Promise<PackageContents> {
  const { client, root } = npmContext.workspace;
  const { folder } = upload;
  const usesRootIgnores =
    client.id === 'npm' && folder === upload.member.directory && canSelectByName(npmContext, upload);
  const paths = await packedPaths(folder, usesRootIgnores ? root : undefined);
  const files = paths.map((path) => ({
    path: path.replace(/^\.\//, ''),
    size: statSync(join(folder, path), { throwIfNoEntry: false })?.size ?? 0,
  }));
  return contentsOf(upload, files);
}
