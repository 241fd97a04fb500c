import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { tools } from '../sandbox.ts';
import type { Call } from './server.ts';

const Ajv = createRequire(join(tools, 'any.js'))('ajv');
const ajv = new Ajv({ strict: false, validateFormats: false });
let description: any;

/** Every way in which a call departs from GitHub's own description of its API. */
export function departures({ method, path, query, json, headers }: Call): string[] {
  description ??= JSON.parse(readFileSync(join(tools, '@octokit/openapi/generated/api.github.com.json'), 'utf8'));
  const [, host, route = ''] = path.match(/^\/api\/(v3|uploads)(\/.*)/) ?? [];
  const operation = findOperation(method.toLowerCase(), route);
  if (!operation) return [`${method} ${path}: no such operation`];
  const faults: string[] = [];
  if (operation.deprecated) faults.push('deprecated');
  if ((host === 'uploads') !== Boolean(operation.servers)) faults.push('sent to the wrong host');
  const parameters = (operation.parameters ?? []).map(resolved).filter((one: any) => one.in === 'query');
  for (const key of query.keys()) if (!parameters.some(({ name }: any) => name === key)) faults.push(`unknown ?${key}`);
  for (const { name, required } of parameters) if (required && !query.has(name)) faults.push(`missing ?${name}`);
  const type = headers['content-type'];
  const content = type && operation.requestBody?.content[type];
  if (type ? !content : operation.requestBody?.required) faults.push(`takes no body of type ${type}`);
  if (content && json && !ajv.validate({ ...content.schema, additionalProperties: false }, json))
    faults.push(ajv.errorsText());
  return faults.map((fault) => `${method} ${path}: ${fault}`);
}

// `/releases/latest` before `/releases/{release_id}`.
function findOperation(method: string, route: string): any {
  const [template] = Object.keys(description.paths)
    .filter(
      (one) =>
        description.paths[one][method] &&
        route.match(`^${one.replace(/\{\w+_id\}/g, '\\d+').replace(/\{[^}]+\}/g, '[^/]+')}$`),
    )
    .sort((one, other) => one.split('{').length - other.split('{').length);
  return template && description.paths[template][method];
}

function resolved(item: any): any {
  return item.$ref ? description.components.parameters[item.$ref.split('/').pop()] : item;
}
