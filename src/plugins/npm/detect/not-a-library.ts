import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isRecord } from '../../../system/json.ts';
import { readProjectFile } from '../../kit/detection-files.ts';
import type { Package } from '../workspace/package.ts';

const EDITORS = ['vscode', 'atom', 'pulsar'];
const DESKTOP_PACKAGERS =
  /^(electron-builder|electron-packager|@electron-forge\/cli|@electron\/packager|@tauri-apps\/cli)$/;
const APP_FRAMEWORKS =
  /^(next|nuxt|gatsby|astro|expo|react-scripts|@angular\/cli|@sveltejs\/kit|@vue\/cli-service|@nestjs\/cli)$/;
const LIBRARY_FIELDS = ['exports', 'module', 'types', 'typings', 'bin', 'files', 'peerDependencies'];

/** Why a package that forgot `"private": true` is still not meant for npm's registry. */
export function whyNotForRegistry({ directory, fields, dependencies }: Package): string | undefined {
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
  const start = isRecord(fields.scripts) ? fields.scripts.start : undefined;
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
