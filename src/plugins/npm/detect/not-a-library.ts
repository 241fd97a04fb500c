import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord } from '../../../system/json.ts';
import { readProjectFile } from '../../kit/detection-files.ts';
import type { ReleaseHistory } from '../../kit/plugin.ts';
import type { Package } from '../workspace/package.ts';
import { scriptsOf } from './script-lines.ts';

const EDITORS = ['vscode', 'atom', 'pulsar'];
const DESKTOP_PACKAGERS =
  /^(electron-builder|electron-packager|@electron-forge\/cli|@electron\/packager|@tauri-apps\/cli)$/;
const APP_FRAMEWORKS =
  /^(next|nuxt|gatsby|astro|expo|react-scripts|@angular\/cli|@sveltejs\/kit|@vue\/cli-service|@nestjs\/cli)$/;
const LIBRARY_FIELDS = ['exports', 'module', 'types', 'typings', 'bin', 'files', 'peerDependencies'];

/** Why a package that forgot `"private": true` is still not meant for npm's registry. */
export function whyNotForRegistry(member: Package): string | undefined {
  const { directory, fields, dependencies } = member;
  if (fields.publishConfig !== undefined) return undefined;
  const editor = EDITORS.find((name) => isRecord(fields.engines) && name in fields.engines);
  if (editor && (editor !== 'vscode' || fields.publisher || fields.contributes))
    return `an editor extension: it has engines.${editor}`;
  if (LIBRARY_FIELDS.some((field) => fields[field] !== undefined)) return undefined;
  const manifest = ['manifest.json', 'src/manifest.json', 'public/manifest.json'].find((path) =>
    /"(manifest_version|minAppVersion)"\s*:/.test(readProjectFile(directory, path)?.text ?? ''),
  );
  if (manifest) return `an extension: it has ${manifest}`;
  if (readProjectFile(directory, 'action.yml')) return 'a GitHub action: it has action.yml';
  const uses = (wanted: RegExp): string | undefined => dependencies.find(({ key }) => wanted.test(key))?.key;
  const packager = uses(DESKTOP_PACKAGERS);
  if (packager) return `an application: it is built with ${packager}`;
  const start = scriptsOf(member).start;
  if (
    typeof fields.main === 'string' &&
    /^(node|nodemon) /.test(String(start)) &&
    String(start).endsWith(fields.main.replace(/^\.\//, ''))
  ) {
    return 'an application: its start script runs its main file';
  }
  if (fields.main !== undefined || existsSync(join(directory, 'index.js'))) return undefined;
  const isApplication =
    start !== undefined || uses(APP_FRAMEWORKS) || (uses(/^vite$/) && existsSync(join(directory, 'index.html')));
  return isApplication ? 'an application: it has nothing to import' : undefined;
}

/**
 * A restricted package reads as missing to anyone who is not logged in, and only a scoped one can be restricted. And a
 * single tag says less than a script or setting that serves nothing but an upload.
 */
export function isSetUpForRegistry(member: Package, history: ReleaseHistory): boolean {
  const { name, fields } = member;
  const isPrepared =
    fields.publishConfig !== undefined || ['prepublishOnly', 'prepack'].some((script) => scriptsOf(member)[script]);
  if (!name?.startsWith('@')) return isPrepared && history.length === 1;
  return isPrepared || ['main', ...LIBRARY_FIELDS].some((field) => fields[field] !== undefined);
}
