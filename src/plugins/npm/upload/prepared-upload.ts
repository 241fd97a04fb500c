import { readFileSync } from 'node:fs';
import type { WorkContext } from '../../kit/plugin.ts';
import type { Tarball } from '../client/tarball.ts';
import type { NpmContext, Upload } from '../context.ts';
import { planDistTag } from '../other-releases.ts';
import { type Route, routeFor } from '../route.ts';
import { section, text } from '../settings/translate.ts';

/** A packed upload with all that is decided about it. */
export interface PreparedUpload {
  upload: Upload;
  path: string;
  tarball: Tarball;
  shasum: string;
  route: Route;
  distTag: string;
  access: string | undefined;
}

export async function prepareUpload(
  npmContext: NpmContext,
  { signal }: WorkContext,
  upload: Upload,
  path: string,
): Promise<PreparedUpload> {
  const { digestOf, readTarball } = await import('../client/tarball.ts');
  const bytes = readFileSync(path);
  const tarball = await readTarball(bytes, path);
  const { fields } = upload.member;
  // A build may add a tag or an access of its own to the packed package.json.
  const publishConfig = { ...section(fields, 'publishConfig'), ...section(tarball.manifest, 'publishConfig') };
  const { registry } = await upload.route();
  const route = { ...(await routeFor(upload.name, { ...fields, publishConfig }, npmContext.tools)), registry };
  return {
    upload,
    path,
    tarball,
    shasum: digestOf(bytes, 'sha1'),
    route,
    distTag: await planDistTag(npmContext, upload, route, await registry.packument(signal, 0)),
    access: npmContext.options.access ?? text(route.setting('access')),
  };
}
