import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Config from '@npmcli/config';
import npmDefinitions from '@npmcli/config/lib/definitions/index.js';
import { findExecutable } from '../../../system/find-executable.ts';
import { Problem, toProblem } from '../../../system/problem.ts';
import { keepSecret } from '../../../system/secrets.ts';
import { type NpmSettings, withoutYarnMirror } from '../settings/translate.ts';

export interface NpmConfig {
  /** The folder of the user's npm; missing where it is behind a shim. */
  npmFolder: string | undefined;
  /** What the project's own .npmrc says. */
  project: NpmSettings;
  /** The variables that npm gives to a package's scripts. */
  scriptVariables: NodeJS.ProcessEnv;
  /** The registry that npm uses where nothing names one. */
  publicRegistry: string;
  get(key: string): unknown;
  /** The options of npm's libraries, with these settings on top, as npm applies a `publishConfig`. */
  options(overrides: NpmSettings): Record<string, unknown>;
}

const SECRET_KEY = /(^|:)(_authToken|_auth|_password|otp)$/;

/** Leaves out what only other package managers know, which npm would complain of. */
export function knownToNpm(settings: NpmSettings): NpmSettings {
  const isKnown = (key: string): boolean => key in npmDefinitions.definitions || /^(\/\/[^@]+|@.+:registry)$/.test(key);
  return Object.fromEntries(Object.entries(settings).filter(([key]) => isKnown(key)));
}

/** The configuration that the user's npm has in this folder, read by npm's own library. */
export async function loadNpmConfig(cwd: string): Promise<NpmConfig> {
  const npmFolder = findNpmFolder();
  // It writes the settings into the environment that it is given.
  const env = { ...process.env };
  for (const name of Object.keys(withoutYarnMirror())) delete env[name];
  const config = new Config({ ...npmDefinitions, npmPath: npmFolder ?? dirname(process.execPath), argv: [], cwd, env });
  try {
    await config.load();
    for (const { data } of config.data.values()) keepSecrets(data);
    config.validate();
  } catch (error) {
    throw new Problem(`npm's configuration is not valid: ${toProblem(error).message}`, { cause: error });
  }
  const flat = keepingEnvironment(() => config.flat);
  return {
    npmFolder,
    project: { ...config.data.get('project')?.data },
    scriptVariables: env,
    publicRegistry: String(npmDefinitions.definitions.registry?.default),
    get: (key) => config.get(key),
    options(overrides) {
      const options = { ...flat };
      keepSecrets(overrides);
      keepingEnvironment(() => npmDefinitions.flatten(overrides, options));
      return options;
    },
  };
}

function keepSecrets(settings: NpmSettings): void {
  for (const [key, value] of Object.entries(settings)) {
    if (SECRET_KEY.test(key) && typeof value === 'string') keepSecret(value);
  }
}

/** Flattening sets these variables, and every later command would inherit them. */
function keepingEnvironment<Result>(flatten: () => Result): Result {
  const before = ['npm_config_user_agent', 'NODE_ENV'].map((name) => [name, process.env[name]] as const);
  try {
    return flatten();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}

function findNpmFolder(): string | undefined {
  const program = findExecutable('npm', '/');
  if (program === undefined) return undefined;
  const folder = dirname(realpathSync(program));
  return [dirname(folder), join(folder, 'node_modules/npm')].find((one) => existsSync(join(one, 'bin/npm-cli.js')));
}
