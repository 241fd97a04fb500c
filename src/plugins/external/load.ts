import { existsSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import * as v from 'valibot';
import { isRecord } from '../../system/json.ts';
import { Problem, toProblem } from '../../system/problem.ts';
import { keepSecret } from '../../system/secrets.ts';
import type { PluginDefinition } from '../kit/define-plugin.ts';
import type { ResolvedPlugin } from '../kit/plugin.ts';
import { guardPlugin } from './guard.ts';

const SECRET_OPTION = /(token|secret|password|passphrase|api_?key)$/i;

/** Loads a plugin, checks its options, and guards foundry against its mistakes. */
export async function loadExternalPlugin(
  source: string | object,
  given: unknown,
  directory: string,
): Promise<ResolvedPlugin> {
  const found = typeof source === 'string' ? await importPlugin(source, directory) : source;
  const ownName = isRecord(found) && typeof found.name === 'string' ? found.name : undefined;
  const label = typeof source === 'string' ? source : (ownName ?? 'in the config');
  if (!isRecord(found) || typeof found.plan !== 'function') {
    throw new Problem(`The plugin ${label} is not one that definePlugin() made: it has no \`plan\` function.`, {
      advice: 'A module exports its plugin as the default: `export default definePlugin({ plan() { … } })`.',
    });
  }
  const definition = found as unknown as PluginDefinition<unknown>;
  keepSecretOptions(given);
  const name = ownName ?? (typeof source === 'string' ? nameOfModule(source) : 'plugin');
  return {
    name: name.replace(/[^\w.-]+/g, '-').replace(/^\W+/, ''),
    plugin: { ...guardPlugin(definition, label), options: v.unknown() },
    options: await checkOptions(definition.options, given, label),
  };
}

async function importPlugin(module: string, directory: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(join(directory, 'package.json'), { fsCache: false, interopDefault: false });
  // People write `release/plugin.mjs` for a file, which Node would take for a package.
  const file = resolve(directory, module);
  const location = jiti.esmResolve(extname(module) && existsSync(file) ? file : module, { try: true });
  if (!location) {
    throw new Problem(`The plugin ${module} was not found from ${directory}.`, {
      advice: /^[./\\]/.test(module)
        ? 'Fix "module" in the config.'
        : 'Install it in the project, or fix "module" in the config.',
    });
  }
  try {
    const exported: unknown = await jiti.import(location);
    const inner = isRecord(exported) ? (exported.default ?? exported.plugin ?? exported) : exported;
    // CommonJS that was compiled from a module has one more layer.
    return isRecord(inner) && !inner.plan && inner.default ? inner.default : inner;
  } catch (error) {
    throw new Problem(`The plugin ${module} could not be loaded: ${toProblem(error).message.split('\n')[0]}`, {
      advice: 'Fix or update the plugin. --verbose shows where it failed.',
      cause: error,
    });
  }
}

function nameOfModule(module: string): string {
  const [last = '', before = last] = module.split(/[\\/]/).toReversed();
  const stem = basename(last).replace(/\.[cm]?[jt]s$/, '');
  return (stem === 'index' ? before : stem).replace(/^foundry-(release-|plugin-)?/, '');
}

async function checkOptions(schema: StandardSchemaV1 | undefined, given: unknown, label: string): Promise<unknown> {
  if (schema === undefined) return given;
  const validate = async (value: unknown): Promise<StandardSchemaV1.Result<unknown>> => {
    try {
      return await schema['~standard'].validate(value);
    } catch (error) {
      throw new Problem(`The plugin ${label} has "options" that do not work as a Standard Schema validator.`, {
        advice: 'Fix or update the plugin.',
        cause: error,
      });
    }
  };
  const result = await validate(given ?? {});
  if (!result.issues) return result.value;
  const lines = result.issues.map(({ path = [], message }) => {
    const keys = path.map((part) => String(typeof part === 'object' ? part.key : part));
    return `The plugin ${label}: ${['options', ...keys].join('.')}: ${message}`;
  });
  throw new Problem(lines.join('\n'), { advice: 'Fix its "options" in the config.' });
}

function keepSecretOptions(options: unknown): void {
  for (const [key, value] of isRecord(options) ? Object.entries(options) : []) {
    if (typeof value === 'string' && SECRET_OPTION.test(key)) keepSecret(value);
    keepSecretOptions(value);
  }
}
