import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findConfig } from '../config/find.ts';
import { type DetectedEntry, detectContent, loadDetected } from '../detect/config.ts';
import { configText } from '../detect/config-text.ts';
import { describeLeftOutUploads, findNeverUploaded, NEVER_UPLOADED } from '../detect/uploads.ts';
import { openRepository } from '../git/repository.ts';
import { BUILT_INS } from '../plugins/built-ins.ts';
import { projectDirectory, projectOf } from '../release/project/loaded-project.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { writeFileAtomically } from '../system/atomic-file.ts';
import { pathFrom } from '../system/paths.ts';
import { Problem } from '../system/problem.ts';
import { keepEnvironmentSecrets } from '../system/secrets.ts';
import { findProjectFolder } from './find-project.ts';

const FILE = '.foundryrc';
const SCHEMA = './node_modules/foundry-release/dist/schema.json';

export interface InitResult {
  file: string;
  releaseCommands: string[];
  /** The uploads that it has left out. */
  warnings: string[];
}

/** Writes the detected config, with its evidence as comments. It never overwrites one. */
export async function init({ cwd }: ProjectOptions): Promise<InitResult> {
  keepEnvironmentSecrets();
  const start = projectDirectory(cwd);
  const directory = await findProjectFolder(start, await openRepository(start));
  const existing = (await findConfig(directory))?.label ?? (existsSync(join(directory, FILE)) ? FILE : undefined);
  if (existing) {
    throw new Problem(`There is a config already: ${existing}. It was left as it is.`, {
      advice: 'Edit it, or move it away and run `foundry init` again.',
    });
  }
  const project = projectOf(directory, await openRepository(directory));
  const content = await detectContent(project);
  const { releaseCommands, ...settings } = content;
  if (releaseCommands.length === 0) {
    throw new Problem(`Nothing to release was detected in ${directory}: no git repository and no manifest.`, {
      advice: "Go to the project's folder, or run `git init` first.",
    });
  }
  const neverUploaded = await findNeverUploaded(project, (await loadDetected(content, project)).entries);
  const entries = releaseCommands.map((entry) => ({
    ...entry,
    ...(neverUploaded.includes(entry.type) && NEVER_UPLOADED),
  }));
  const text = configText({
    '//': 'What `foundry release` does here. `foundry release auto --dry-run` shows it and changes nothing.',
    $schema: existsSync(join(directory, SCHEMA)) ? SCHEMA : undefined,
    ...settings,
    '//releaseCommands':
      'Steps run phase by phase (update-files, commit, register, publish), and in this order inside a phase.\n' +
      'A step of your own: { "type": "customCommand", "mark": "docs", "verify": "make check", "updateFiles": "make" }',
    releaseCommands: entries.map(withSummary),
  });
  writeFileAtomically(join(directory, FILE), text);
  return {
    file: pathFrom(start, join(directory, FILE)),
    releaseCommands: entries.map(({ type }) => type),
    warnings: describeLeftOutUploads(entries),
  };
}

function withSummary(entry: DetectedEntry): DetectedEntry {
  const summary = entry.mark === undefined ? BUILT_INS[entry.type]?.summary : undefined;
  return { ...entry, '//': [summary, entry['//']].filter(Boolean).join('\n') };
}
