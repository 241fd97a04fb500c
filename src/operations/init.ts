import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findConfig } from '../config/find.ts';
import type { Entry } from '../config/validate.ts';
import { openRepository } from '../git/repository.ts';
import { BUILT_INS } from '../plugins/built-ins.ts';
import { detectConfig } from '../release/project/loaded-config.ts';
import { projectDirectory, projectOf } from '../release/project/loaded-project.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { writeFileAtomically } from '../system/atomic-file.ts';
import { Problem } from '../system/problem.ts';

const FILE = '.foundryrc';
const SCHEMA = './node_modules/foundry-release/dist/schema.json';

/** Writes the detected config, with comments. It never overwrites one. */
export async function init({ cwd }: ProjectOptions): Promise<{ file: string; releaseCommands: string[] }> {
  const directory = projectDirectory(cwd);
  const existing = (await findConfig(directory))?.label ?? (existsSync(join(directory, FILE)) ? FILE : undefined);
  if (existing) {
    throw new Problem(`There is a config already: ${existing}. It was left as it is.`, {
      advice: 'Edit it, or move it away and run `foundry init` again.',
    });
  }
  const { entries } = await detectConfig(projectOf(directory, await openRepository(directory)));
  if (entries.length === 0) {
    throw new Problem(`Nothing to release was detected in ${directory}: no git repository and no manifest.`, {
      advice: "Go to the project's folder, or run `git init` first.",
    });
  }
  writeFileAtomically(join(directory, FILE), configText(entries, existsSync(join(directory, SCHEMA))));
  return { file: FILE, releaseCommands: entries.map(({ type }) => type) };
}

function configText(entries: readonly Entry[], hasSchema: boolean): string {
  const rows = entries.flatMap(({ type, raw }) => {
    const pairs = Object.entries(raw)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
    return [`    // ${BUILT_INS[type]?.summary}`, `    ${pairs.length > 1 ? `{ ${pairs.join(', ')} }` : `"${type}"`},`];
  });
  return [
    '// What `foundry release` does here. `foundry release auto --dry-run` shows it and changes nothing.',
    '{',
    ...(hasSchema ? [`  "$schema": "${SCHEMA}",`] : []),
    '  // Steps run phase by phase (update-files, commit, register, publish), and in this order inside a phase.',
    '  "releaseCommands": [',
    '    // { "type": "customCommand", "mark": "build", "verify": "make test", "updateFiles": "make" },',
    rows.join('\n').replace(/,$/, ''),
    '  ]',
    '}',
    '',
  ].join('\n');
}
