import { statSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { cosmiconfig, type PublicExplorer } from 'cosmiconfig';
import { readTextFile, refuseGarbled } from '../edits/text-file.ts';
import { Problem, toProblem } from '../system/problem.ts';
import { LOADERS } from './loaders.ts';
import { CONFIG_PLACES } from './places.ts';

export { CONFIG_PLACES };

export interface FoundConfig {
  path: string;
  /** The file as messages name it. */
  label: string;
  content: unknown;
}

/** The project's config, not yet validated. */
export async function findConfig(directory: string, named?: string): Promise<FoundConfig | undefined> {
  const explorer = createExplorer();
  let skipped: Problem | undefined;
  for (const path of named === undefined
    ? CONFIG_PLACES.map((place) => join(directory, place))
    : [resolve(directory, named)]) {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    const label = relative(directory, path);
    try {
      const foreign = ethereumFoundryFile(path, label);
      skipped ??= foreign;
      const found = foreign ? undefined : await explorer.load(path);
      if (found?.config !== undefined) {
        const file = readTextFile(path);
        if (file?.encoding === 'latin1') refuseGarbled(file, JSON.stringify(found.config) ?? '');
        return { path, label, content: found.config };
      }
      if (basename(path) !== 'package.json') skipped ??= new Problem(`${label} holds no config.`, { advice: EXAMPLE });
    } catch (error) {
      if (error instanceof Problem) throw error;
      throw new Problem(`${label} could not be loaded: ${toProblem(error).message}`, {
        advice: 'Fix the file.',
        cause: error,
      });
    }
  }
  if (skipped) throw skipped;
  if (named === undefined) return undefined;
  throw new Problem(`There is no config in ${named}.`, {
    advice: 'Give --config the path of a config file, or leave it out.',
  });
}

const EXAMPLE = 'The smallest one is { "releaseCommands": ["git", "npm"] }; a module exports it as its default.';

/**
 * cosmiconfig() first looks for settings of its own in the current folder, and has no option against it. There it
 * would fail on a package.json with a BOM, and run any .config/config.js. So for this one synchronous call, the current
 * folder is a path that holds no files. process.chdir would also move a caller's pending file operations.
 */
function createExplorer(): PublicExplorer {
  const { cwd } = process;
  process.cwd = () => process.execPath;
  try {
    return cosmiconfig('foundry', { searchPlaces: CONFIG_PLACES, loaders: LOADERS, cache: false });
  } finally {
    process.cwd = cwd;
  }
}

function ethereumFoundryFile(path: string, label: string): Problem | undefined {
  if (basename(path) !== '.foundryrc' || !/^\s*[\w][\w.+-]*\s*$/.test(readTextFile(path)?.text ?? '')) return undefined;
  return new Problem(`${label} holds a version or commit, as Ethereum's Foundry uses it, and no release config.`, {
    advice: 'Keep that file, and put the release config in .foundryrc.json beside it.',
  });
}
