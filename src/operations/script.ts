import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { collectAnswers } from '../engine/answers.ts';
import { draftJournal, journalPath, openJournal, readJournal } from '../engine/journal.ts';
import type { StoredJournal } from '../engine/journal-text.ts';
import type { Lock } from '../engine/lock.ts';
import { matchMarks, refuseDuplicateMarks } from '../engine/marks.ts';
import { runSteps } from '../engine/runner.ts';
import type { Answer } from '../engine/step.ts';
import { openRepository } from '../git/repository.ts';
import { CompiledScript } from '../procedure/compile.ts';
import type { Script, Values } from '../procedure/script.ts';
import { safeName, stateFolder, whileLocked } from '../release/journal/folder.ts';
import type { Io } from '../release/project/io.ts';
import { projectDirectory } from '../release/project/loaded-project.ts';
import type { ScriptOptions } from '../release/project/options.ts';
import type { Outcome } from '../release/project/results.ts';
import { findShiftedStep } from '../release/recovery/alignment.ts';
import { answerByVariable } from '../release/run/answer-advice.ts';
import { Commands } from '../release/run/commands.ts';
import { conclude, doneOutcome, stoppedOutcome } from '../release/run/outcome.ts';
import { stepIoOf, workContext } from '../release/run/work-context.ts';
import { describeCommand } from '../system/command.ts';
import { Problem } from '../system/problem.ts';
import { keepEnvironmentSecrets } from '../system/secrets.ts';

type Ended = { outcome: Outcome; context: Values };

/** Runs a script by itself, with a journal of its own that is deleted when it ends well. */
export async function runScript(script: Script, given: Values, options: ScriptOptions, io: Io): Promise<Ended> {
  keepEnvironmentSecrets();
  let context: Values = {};
  const run = async (): Promise<Outcome> => {
    const directory = projectDirectory(options.cwd);
    const compiled = new CompiledScript(script, given, script.name, directory);
    const root = stateFolder(directory, await openRepository(directory));
    const folder = join(root, 'scripts', safeName(script.name));
    const ended = await whileLocked(root, folder, (lock) => {
      const stored =
        (!options.restart && unfinishedRun(compiled, given, folder, io)) || draftJournal({ script: script.name });
      return runScriptSteps(compiled, { folder, stored, lock }, options, io);
    });
    context = ended.context;
    return ended.outcome;
  };
  return { outcome: await conclude(io, run, script.name), context };
}

function unfinishedRun(
  compiled: CompiledScript,
  given: Values,
  folder: string,
  { emit }: Io,
): StoredJournal | undefined {
  const stored = readJournal(folder);
  // A run that has only computed and printed has nothing to continue, and a fixed value should count.
  if (!stored?.progress.steps.some(({ mark, title }) => title && stored.progress.of(mark).attempted)) return undefined;
  const startOver = `To start over, pass { restart: true } to exec, or delete ${journalPath(folder)}.`;
  const shifted = findShiftedStep(compiled.steps, stored.progress, () => false);
  if (shifted) {
    throw new Problem(
      `The script was edited, and its finished steps no longer line up: ${shifted.mark} is now another step.`,
      {
        advice: `Undo the edit to continue; steps with a mark may be edited freely. ${startOver}`,
      },
    );
  }
  const earlier = compiled.startValues(stored.progress);
  const differing = Object.keys(given).filter((key) => !isDeepStrictEqual(given[key], earlier[key]));
  if (differing.length > 0)
    emit({ type: 'warning', text: `The unfinished run goes on with its own ${differing.join(', ')}. ${startOver}` });
  return stored;
}

async function runScriptSteps(
  compiled: CompiledScript,
  { folder, stored, lock }: { folder: string; stored: StoredJournal; lock: Lock },
  { from, answers: given = {}, yes = false }: ScriptOptions,
  io: Io,
): Promise<Ended> {
  const { steps } = compiled;
  const marks = steps.map(({ mark }) => mark);
  refuseDuplicateMarks(marks);
  const selection = from === undefined ? {} : { from: marks.indexOf(matchMarks(from, marks)[0] ?? ''), rewind: true };
  const answers = collectAnswers(
    steps.flatMap(({ question }) => question ?? []),
    given,
  );
  const journal = openJournal(folder, stored);
  const commands = new Commands(io, lock);
  const again = describeCommand({
    file: 'node',
    args: process.argv.slice(1).map((word, index) => (index === 0 ? relative('.', word) : word)),
  });
  let latestAnswers: Readonly<Record<string, Answer>> = {};
  const stop = await runSteps({
    steps,
    journal,
    io: stepIoOf(io),
    selection,
    answers,
    acceptDefaults: yes,
    provenFresh: false,
    extend: (context) => {
      latestAnswers = context.answers;
      return workContext(context, commands, io, {
        notes: async () => '',
        variables: async () => ({}),
        artifacts: async () => [],
        checksums: () => [],
      });
    },
    idle: () => commands.idle(),
    adviseOn: (question) => answerByVariable(question, again),
  }).finally(() => journal.close());
  const { progress } = journal;
  if (stop.state !== 'done') return { outcome: stoppedOutcome(stop, progress, 'the script again', io), context: {} };
  const { context } = compiled.stateAt({
    recall: (key) => progress.recall(key),
    answers: { ...Object.fromEntries(progress.answers), ...latestAnswers },
  });
  rmSync(journalPath(folder));
  return { outcome: doneOutcome('', progress), context };
}
