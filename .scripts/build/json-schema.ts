import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import type * as v from 'valibot';
import { configSchema, entrySchema } from '../../src/config/schema.ts';
import { COMMENT_KEY } from '../../src/config/validate.ts';
import { BUILT_INS, type BuiltIn } from '../../src/plugins/built-ins.ts';

const COMMENTS = { patternProperties: { [COMMENT_KEY.source]: {} } };

/** The config's JSON Schema, for editors. It comes from the validators, less the rules that only code can check. */
export async function jsonSchema(): Promise<JsonSchema> {
  const config = convert(configSchema);
  const builtIns = Object.entries(BUILT_INS);
  const names = builtIns.map(([type, { summary }]) => ({ const: type, description: summary }));
  const entry: JsonSchema = {
    type: 'object',
    required: ['type'],
    properties: { type: { anyOf: names } },
    // With if and then, an editor reports faults against the entry's own type alone.
    allOf: await Promise.all(builtIns.map(([type, builtIn]) => ruleFor(type, builtIn))),
  };
  const executable: JsonSchema = {
    type: 'string',
    minLength: 1,
    description: 'An executable that speaks protocol 2.0.0.',
  };
  const releaseCommands = {
    ...(config.properties?.releaseCommands as JsonSchema),
    items: { anyOf: [...names, executable, entry] },
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'foundry config',
    // VS Code reads these two, and then takes the file as foundry does.
    ...{ allowComments: true, allowTrailingCommas: true },
    ...config,
    ...COMMENTS,
    properties: { ...config.properties, releaseCommands },
  };
}

async function ruleFor(type: string, { load }: BuiltIn): Promise<JsonSchema> {
  const own = convert((await load()).plugin.options);
  return {
    if: { required: ['type'], properties: { type: { const: type } } },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
    then: {
      ...own,
      ...COMMENTS,
      properties: { type: {}, ...convert(entrySchema).properties, ...own.properties },
      required: [...(own.required ?? []), ...(type === 'prompt' ? ['mark'] : [])],
    },
  };
}

function convert(schema: v.GenericSchema): JsonSchema {
  const { $schema, ...converted } = toJsonSchema(schema, { errorMode: 'ignore', typeMode: 'input' });
  return converted;
}
