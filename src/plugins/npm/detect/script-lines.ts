import { quoteWord } from '../../../system/command.ts';
import { isRecord } from '../../../system/json.ts';
import { literally } from '../../kit/detection-templates.ts';
import type { Client } from '../workspace/clients.ts';
import type { Package } from '../workspace/package.ts';

export type Scripts = Readonly<Record<string, string | undefined>>;

const RUNNER = String.raw`\b(?:npm|pnpm|yarn|bun|nr|run-[sp]|npm-run-all)\b[^&|;\n]*?(?<![\w:/.-])`;

export function scriptsOf({ fields: { scripts } }: Package): Scripts {
  return Object.fromEntries(
    Object.entries(isRecord(scripts) ? scripts : {}).flatMap(([name, text]) =>
      typeof text === 'string' ? [[name, text]] : [],
    ),
  );
}

/** Whether a text has a command that runs the script. */
export function callsScript(text: string, name: string): boolean {
  return new RegExp(`${RUNNER}${name === 'test' ? '(?:test|t)' : literally(name)}(?![\\w:/.-])`).test(text);
}

/** A text, followed by those of the scripts that it calls, and that they call. */
export function withCalledScripts(text: string, scripts: Scripts): string {
  const texts = new Set([text]);
  for (const each of texts) {
    for (const [name, called = ''] of Object.entries(scripts))
      if (each.includes(name) && callsScript(each, name)) texts.add(called);
  }
  return [...texts].join('\n');
}

export function runLine({ program }: Client, name: string): string {
  // `bun test` is Bun's own test runner.
  return name === 'test' && program !== 'bun' ? `${program} test` : `${program} run ${name}`;
}

/** Runs a text as npm runs a script, with the `npm_package_*` variables, but with no `pre` or `post` script. */
export function execLine({ id }: Client, text: string): string {
  const quoted = process.platform === 'win32' ? `"${text.replaceAll('"', '\\"')}"` : quoteWord(text);
  return id === 'yarn' ? `yarn exec ${quoted}` : `npm exec --call ${quoted}`;
}
