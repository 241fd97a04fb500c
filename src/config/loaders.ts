import { readFileSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Loaders } from 'cosmiconfig';
import { parseJson } from '../edits/json.ts';
import { decodeTextFile, type TextFile } from '../edits/text-file.ts';
import { isRecord } from '../system/json.ts';
import { errorCode } from '../system/problem.ts';

/** cosmiconfig hands a loader the file as UTF-8; these read it again, however it was saved. */
export const LOADERS: Loaders = {
  noExt: loadJson,
  default: loadJson,
  '.json': loadJson,
  '.yaml': loadYaml,
  '.yml': loadYaml,
  '.js': loadModule,
  '.mjs': loadModule,
  '.cjs': loadModule,
  '.ts': loadTranspiled,
};

function decode(path: string): TextFile {
  return decodeTextFile(path, readFileSync(path));
}

function loadJson(path: string): unknown {
  return parseJson(decode(path));
}

async function loadYaml(path: string): Promise<unknown> {
  const { parseYaml } = await import('../edits/yaml.ts');
  return parseYaml(decode(path));
}

async function loadModule(path: string): Promise<unknown> {
  // Node reads every module as UTF-8.
  if (decode(path).encoding !== 'utf8') return loadTranspiled(path);
  try {
    // The query makes a long-lived caller see an edited config.
    return defaultOf(await import(`${pathToFileURL(path).href}?${statSync(path).mtimeMs}`));
  } catch (error) {
    // `export` in a CommonJS package, or `module.exports` in an ES one.
    const wrongKind =
      error instanceof SyntaxError ||
      (error instanceof ReferenceError && /\b(module|require) is not defined/.test(error.message));
    if (wrongKind && errorCode(error) === undefined) return loadTranspiled(path);
    throw error;
  }
}

async function loadTranspiled(path: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(path, { fsCache: false, moduleCache: false, interopDefault: false });
  return defaultOf(await jiti.evalModule(decode(path).text, { filename: path, async: true, forceTranspile: true }));
}

function defaultOf(module: unknown): unknown {
  return isRecord(module) && 'default' in module ? module.default : module;
}
