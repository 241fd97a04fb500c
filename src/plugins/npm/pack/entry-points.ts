import { posix } from 'node:path';
import { isRecord } from '../../../system/json.ts';
import type { Tarball } from '../client/tarball.ts';
import { parseAnswer } from '../settings/ask-tool.ts';
import { section, text } from '../settings/translate.ts';

export interface MissingEntryPoint {
  field: string;
  target: string;
  /** Where it is false, the package works all the same. */
  isUsed: boolean;
}

// Other conditions are for bundlers, or for the project's own sources, which are often not packed.
const NODE_CONDITIONS = ['default', 'import', 'require', 'node', 'node-addons', 'module-sync'];
const SCRIPT_ENDINGS = ['', '.js', '.json', '.node', '/index.js', '/index.json', '/index.node'];
const TYPES_ENDINGS = ['.d.ts', '.ts', '.tsx', '/index.d.ts', '/index.ts', '/index.tsx'];

/** What `main`, `bin`, `exports` and `types` point at, and Node or TypeScript would not find in the tarball. */
export function missingEntryPoints(tarball: Tarball): MissingEntryPoint[] {
  const { manifest } = tarball;
  const paths = new Set(tarball.files.map(({ path }) => path));
  const { install, preinstall, postinstall } = section(manifest, 'scripts');
  const runsOnInstall = Boolean(install || preinstall || postinstall || paths.has('binding.gyp'));
  // A native binary is often compiled or downloaded on the user's machine.
  const isMadeOnInstall = ({ field, target }: MissingEntryPoint): boolean =>
    runsOnInstall &&
    (/\.node$|(^|\/)build\/Release\//.test(target) || (field === 'bin' && !/\.[cm]?[jt]s$/.test(target)));
  const bins = binsOf(manifest).filter((target) => !paths.has(inPackage(target.replaceAll('\\', '/'))));
  const missing = [
    ...missingMain(manifest, paths),
    ...bins.map((target) => ({ field: 'bin', target, isUsed: true })),
    ...missingExports(manifest.exports, paths).map((target) => ({ field: 'exports', target, isUsed: true })),
    ...missingTypes(tarball, paths),
  ];
  return [...new Map(missing.map((one) => [one.field + one.target, one])).values()].filter(
    (one) => !isMadeOnInstall(one),
  );
}

export function binsOf({ bin }: Record<string, unknown>): string[] {
  return (typeof bin === 'object' ? Object.values(bin ?? {}) : [bin]).flatMap((target) => text(target) ?? []);
}

function missingMain(manifest: Tarball['manifest'], paths: ReadonlySet<string>): MissingEntryPoint[] {
  const target = text(manifest.main);
  const resolves = (path: string): boolean =>
    SCRIPT_ENDINGS.some((ending) => paths.has(inPackage(inPackage(path) + ending)));
  if (!target || resolves(target)) return [];
  // Node ignores it beside "exports", and falls back to index.js. `npm init` writes index.js for a mere command too.
  const isLeftOver = inPackage(target) === 'index.js' && binsOf(manifest).length > 0;
  return [{ field: 'main', target, isUsed: !manifest.exports && !resolves('.') && !isLeftOver }];
}

function missingTypes({ manifest, texts }: Tarball, paths: ReadonlySet<string>): MissingEntryPoint[] {
  const field = text(manifest.typings) ? 'typings' : 'types';
  const target = text(manifest[field]);
  // "typesVersions" sends TypeScript to other paths.
  if (!target || manifest.typesVersions) return [];
  const resolves = (path: string): boolean =>
    hasTypes(path, paths) || TYPES_ENDINGS.some((ending) => paths.has(inPackage(inPackage(path) + ending)));
  const inner = parseAnswer(texts.get(posix.join(inPackage(target), 'package.json'))?.toString() ?? '');
  if (resolves(target) || isRecord(inner)) return [];
  return [
    { field, target, isUsed: !resolves('.') && !targetsIn(manifest.exports).some((one) => hasTypes(one, paths)) },
  ];
}

function missingExports(value: unknown, paths: ReadonlySet<string>, forTypes = false): string[] {
  if (typeof value === 'string') {
    // Node no longer reads a folder's mapping.
    const isFound = value.endsWith('/') || hasFile(value, paths) || (forTypes && hasTypes(value, paths));
    return isFound && value.startsWith('./') ? [] : [value];
  }
  // Node takes a list's first valid target, whether or not its file is there.
  if (Array.isArray(value)) {
    return missingExports(
      value.find((one) => typeof one !== 'string' || one.startsWith('./')),
      paths,
      forTypes,
    );
  }
  const keys = Object.keys(isRecord(value) ? value : {});
  const reached = keys.includes('default') ? keys.slice(0, keys.indexOf('default') + 1) : keys;
  return reached.flatMap((key) => {
    const inner = (value as Record<string, unknown>)[key];
    if (key.startsWith('.') || NODE_CONDITIONS.includes(key)) return missingExports(inner, paths, forTypes);
    if (key !== 'types' && !key.startsWith('types@')) return [];
    // TypeScript goes on to the other conditions, and takes a declaration beside their files.
    const others = targetsIn(NODE_CONDITIONS.map((condition) => (value as Record<string, unknown>)[condition]));
    return others.some((one) => hasTypes(one, paths)) ? [] : missingExports(inner, paths, true);
  });
}

function targetsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' ? Object.values(value ?? {}).flatMap(targetsIn) : [];
}

/** TypeScript takes `a.d.ts` or `a.ts` for any of `a.js`, `a.ts` and `a.d.ts`. */
function hasTypes(target: string, paths: ReadonlySet<string>): boolean {
  const [, stem, kind] = /^(.*?)(?:\.d)?\.([cm]?)[jt]sx?$/.exec(target) ?? [];
  return stem !== undefined && [`.d.${kind}ts`, `.${kind}ts`, '.tsx'].some((ending) => hasFile(stem + ending, paths));
}

/** Every `*` of a target stands for the same text, and one file that fits is enough. */
function hasFile(target: string, paths: ReadonlySet<string>): boolean {
  const path = inPackage(target);
  if (!path.includes('*')) return paths.has(path) || paths.has(unescapeUrl(path));
  const [first, ...rest] = path.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  const pattern = new RegExp(`^${first}(?<star>.+)${rest.join('\\k<star>')}$`);
  return [...paths].some((one) => pattern.test(one));
}

function unescapeUrl(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function inPackage(target: string): string {
  return posix.join('.', target).replace(/\/$/, '');
}
