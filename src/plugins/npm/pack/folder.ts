import { posix } from 'node:path';
import PackageJson from '@npmcli/package-json';
import packlist from 'npm-packlist';
import { binsOf } from './entry-points.ts';

// npm gives every file this time, so that the same files make the same tarball.
const FIXED_TIME = new Date('1985-10-26T08:15:00Z');

/** The paths that npm's rules pack, without bundled dependencies. A workspace's `root` adds its ignore files. */
export async function packedPaths(folder: string, root?: string): Promise<string[]> {
  const { content } = await PackageJson.normalize(folder);
  const tree = {
    path: folder,
    package: { ...content, bundleDependencies: [] },
    isProjectRoot: true,
    edgesOut: new Map<string, never>(),
  };
  return packlist(tree, root === undefined ? undefined : { prefix: root, workspaces: [folder] });
}

/** Packs a folder as npm does, and runs no script: up to npm 10, `npm pack --ignore-scripts` still runs `prepare`. */
export async function packFolder(folder: string, file: string): Promise<void> {
  const { create } = await import('tar/create');
  const bins = new Set(binsOf((await PackageJson.normalize(folder)).content));
  const makeBinsRunnable = (path: string, stats: { mode?: number | undefined }): boolean => {
    if (bins.has(posix.normalize(path))) stats.mode = (stats.mode ?? 0) | 0o111;
    return true;
  };
  const options = { file, cwd: folder, prefix: 'package/', portable: true, gzip: { level: 9 }, mtime: FIXED_TIME };
  await create({ ...options, filter: makeBinsRunnable }, await packedPaths(folder));
}
