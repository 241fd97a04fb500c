import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Question } from '../engine/step.ts';
import { BUILT_INS } from '../plugins/built-ins.ts';
import type { NewChange, Plugin } from '../plugins/kit/plugin.ts';
import type { Io } from '../release/project/io.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import type { ProjectOptions } from '../release/project/options.ts';
import { writeFileAtomically } from '../system/atomic-file.ts';
import { withSuggestion } from '../system/nearest.ts';
import { Problem } from '../system/problem.ts';
import { listSome } from '../system/words.ts';
import { loadProject } from './session.ts';

export interface ChangeOptions extends ProjectOptions {
  bump?: string | undefined;
  /** Names, each with its own bump where it ends in `=minor` or the like. */
  packages?: readonly string[] | undefined;
  message?: string | undefined;
}

type Ask = (question: Question, advice: string) => Promise<string>;

const LEVELS = ['patch', 'minor', 'major', 'none'] as const;
const NO_MORE = '(no more)';

/** Writes a change file, and asks for what the options leave out. */
export async function change(options: ChangeOptions, io: Io): Promise<{ file: string }> {
  const loaded = await loadProject(options);
  const ask: Ask = async (question, advice) => {
    const answer = await io.ask?.(question);
    if (answer !== undefined) return String(answer);
    throw new Problem(`No change file was written, as the ${question.name} is missing.`, { advice });
  };
  const bumps = await chooseBumps(await packageNames(loaded), options, ask);
  const summaryAdvice = 'Give it with --message, as it should stand in the changelog.';
  const text = options.message ?? (await ask({ name: 'summary', kind: 'text', message: 'Summary' }, summaryAdvice));
  if (text.trim() === '') throw new Problem('The summary is empty.', { advice: summaryAdvice });

  const { project, config } = loaded;
  const { setup, ...written } = (await changeFileWriter(loaded, io))(project, { bumps, text });
  const needsSetup = !config.file && !existsSync(join(project.directory, setup.file));
  for (const { file, content } of needsSetup ? [setup, written] : [written]) {
    const path = join(project.directory, file);
    mkdirSync(dirname(path), { recursive: true });
    writeFileAtomically(path, content);
  }
  if (needsSetup)
    io.emit({ type: 'note', text: `Wrote ${setup.file}. From now on, change files decide the version and the notes.` });
  return { file: written.file };
}

/** Empty for a project of one package. */
async function packageNames({ config, project }: LoadedProject): Promise<string[]> {
  const sets = await Promise.all(config.entries.map(({ plugin, options }) => plugin.packages?.(options, project)));
  const packages = sets.flatMap((set) => set?.packages ?? []).filter(({ version }) => version !== undefined);
  return [...new Set(packages.map(({ name }) => name))].sort();
}

async function chooseBumps(names: string[], options: ChangeOptions, ask: Ask): Promise<NewChange['bumps']> {
  const given = options.packages?.length ? options.packages : await choosePackages(names, ask);
  const bumps: NewChange['bumps'] = [];
  for (const typed of given) {
    const [name, ownBump] = typed?.split('=') ?? [];
    if (name !== undefined && names.length > 0 && !names.includes(name)) {
      throw new Problem(withSuggestion(`The workspace has no package "${name}".`, name, names), {
        advice: `Its packages are: ${listSome(names)}.`,
      });
    }
    const question: Question = {
      name: 'bump',
      kind: 'select',
      message: `Bump for ${name ?? 'the project'}`,
      choices: LEVELS,
    };
    const advice = 'Give patch, minor, major or none, as in `foundry change minor`.';
    const asked = ownBump ?? options.bump ?? (await ask(question, advice));
    const level = LEVELS.find((one) => one === asked);
    if (!level) throw new Problem(withSuggestion(`"${asked}" is no bump.`, asked, LEVELS), { advice });
    bumps.push({ name: name || undefined, level });
  }
  return bumps;
}

async function choosePackages(names: string[], ask: Ask): Promise<(string | undefined)[]> {
  if (names.length <= 1) return [names[0]];
  const chosen: string[] = [];
  while (chosen.length < names.length) {
    const choices = [...(chosen.length > 0 ? [NO_MORE] : []), ...names.filter((name) => !chosen.includes(name))];
    const message = chosen.length > 0 ? 'Another package' : 'Package that changed';
    const advice = `Name each with --package: ${listSome(names)}.`;
    const name = await ask({ name: 'package', kind: 'select', message, choices }, advice);
    if (name === NO_MORE) break;
    chosen.push(name);
  }
  return chosen;
}

async function changeFileWriter({ config }: LoadedProject, io: Io): Promise<NonNullable<Plugin['newChangeFile']>> {
  const configured = config.entries.find(({ plugin }) => plugin.newChangeFile)?.plugin.newChangeFile;
  if (configured) return configured;
  for (const [type, { sign, load }] of Object.entries(BUILT_INS)) {
    const writer = sign === undefined ? undefined : (await load()).plugin.newChangeFile;
    if (!writer) continue;
    if (config.file)
      io.emit({ type: 'warning', text: `Add "${type}" to the config, or releases will ignore this file.` });
    return writer;
  }
  throw new Error('A built-in writes change files');
}
