/** The declaration of a config's entries, from its JSON Schema, so that the types say what the validators say. */
export function entryType(schema) {
  const rules = schema.properties.releaseCommands.items.anyOf.at(-1).allOf;
  const entries = rules.map((rule) =>
    typeOf({
      ...rule.then,
      properties: { ...rule.then.properties, ...rule.if.properties },
      required: ['type', ...rule.then.required],
    }),
  );
  return `export type Entry =\n${entries.map((entry) => `| ${entry}`).join('\n')};\n`;
}

function typeOf(schema) {
  const choices = schema.anyOf ?? schema.oneOf;
  if (choices) return `(${choices.map(typeOf).join(' | ')})`;
  if ('const' in schema || schema.enum)
    return `(${(schema.enum ?? [schema.const]).map((value) => JSON.stringify(value)).join(' | ')})`;
  if (schema.type === 'array') return `ReadonlyArray<${typeOf(schema.items ?? {})}>`;
  if (schema.type !== 'object') return schema.type === 'integer' ? 'number' : (schema.type ?? 'unknown');
  const members = Object.entries(schema.properties ?? {}).map(([key, value]) => {
    const comment = value.description ? `/** ${value.description.replaceAll('*/', '* /')} */\n` : '';
    return `${comment}${JSON.stringify(key)}${schema.required?.includes(key) ? '' : '?'}: ${typeOf(value)};`;
  });
  const others = schema.additionalProperties ?? {};
  return `{\n${[...members, ...(others ? [`[key: string]: ${typeOf(others)};`] : [])].join('\n')}\n}`;
}
