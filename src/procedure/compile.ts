import * as v from 'valibot';
import { markSchema } from '../config/schema.ts';
import { answerText } from '../engine/answers.ts';
import { fingerprintOf } from '../engine/marks.ts';
import type { Question, Step, StepContext } from '../engine/step.ts';
import type { WorkContext } from '../plugins/kit/plugin.ts';
import { lineFailed } from '../plugins/kit/shell-line.ts';
import { Problem } from '../system/problem.ts';
import { shellCommand } from '../system/shell.ts';
import { type Link, type LinkContext, linkNames, resolveLazy, type Script, type Values } from './script.ts';
import { toStorable } from './storable.ts';
import { type ScriptState, ScriptValues } from './values.ts';

/** The name that the values which a script starts with are kept under. No mark can be spelled so. */
const START = '(start)';
const NOTHING: ScriptState = { context: {}, previous: undefined };

type Known = Pick<StepContext, 'recall' | 'answers'>;

/** A script's links as steps, each with its own name as its mark. */
export class CompiledScript {
  readonly steps: Step<WorkContext>[];
  readonly #values: ScriptValues;
  readonly #start: Values;

  /** `name` tells its facts and unmarked prompts from those of other scripts in the release. */
  constructor(
    script: Script,
    given: Values,
    private readonly name: string,
    private readonly directory: string,
  ) {
    if (script.links.length === 0) {
      throw new Problem(`The script ${script.name} has no steps.`, {
        advice: 'Each method gives a new chain: use what the last one gave.',
      });
    }
    this.#values = new ScriptValues(name);
    this.#start = toStorable({ ...script.defaults, ...given }, '') as Values;
    const names = linkNames(script);
    this.steps = script.links.map((link, index) => this.#stepOf(link, names[index] ?? '', index));
  }

  /** The values that the journal's run started with, or else this one's. */
  startValues(known: Pick<Known, 'recall'>): Values {
    return { ...structuredClone(this.#start), ...this.#values.after(START, NOTHING, known).context };
  }

  /** Where the script stands before the step at `index`; by default, at its end. */
  stateAt(known: Known, index = this.steps.length): ScriptState {
    return this.steps.slice(0, index).reduce<ScriptState>(
      (state, { mark, question, fingerprint }) => {
        const answer = question && known.answers[question.name];
        if (answer === undefined) return this.#values.after(mark, state, known);
        // Only an unmarked step has a fingerprint.
        return { context: fingerprint ? state.context : { ...state.context, [mark]: answer }, previous: answer };
      },
      { ...NOTHING, context: this.startValues(known) },
    );
  }

  #stepOf(link: Link, mark: string, index: number): Step<WorkContext> {
    const { title, line, always, prompt } = link;
    if (!v.is(markSchema, mark)) {
      throw new Problem(`"${mark}" cannot be a mark in the script ${this.name}.`, {
        advice: 'Use letters, digits, "-", "_" and "." only.',
      });
    }
    const outline = { mark, title, line, always, fingerprint: link.mark ? undefined : fingerprintOf(link.source) };
    if (!prompt) return { ...outline, readsAnswers: true, run: (work) => this.#act(link, mark, index, work) };
    const question = plannedQuestion(link.mark ?? `${this.name}-${mark}`, title, prompt);
    return {
      ...outline,
      question,
      phrase: async (work) => phrase(prompt, (await this.#stateFor(index, work)).context),
      run: async ({ answers }) => (question.kind === 'secret' ? 'answered' : answerText(answers[question.name] ?? '')),
    };
  }

  async #stateFor(index: number, work: WorkContext): Promise<ScriptState> {
    if (!this.#values.has(START, work))
      await this.#values.keep(START, NOTHING, { ...NOTHING, context: this.#start }, work);
    return this.stateAt(work, index);
  }

  async #act(link: Link, mark: string, index: number, work: WorkContext): Promise<undefined> {
    const before = await this.#stateFor(index, work);
    const linkContext: LinkContext = {
      ...structuredClone(before),
      signal: work.signal,
      print: work.note,
      sh: (line, variables) => this.#shell(line, variables, link, work),
    };
    let acting = (async () => link.act(linkContext))();
    for (const rescue of link.rescues ?? []) {
      acting = acting.catch((error: unknown) => {
        work.signal.throwIfAborted();
        return rescue(error instanceof Error ? error : new Error(String(error)), linkContext.context);
      });
    }
    await this.#values.keep(mark, before, { context: linkContext.context, previous: await acting }, work);
    return undefined;
  }

  async #shell(
    line: string,
    variables: Record<string, string> | undefined,
    link: Link,
    work: WorkContext,
  ): Promise<string> {
    const command = shellCommand(line, this.directory, { ...(await work.variables()), ...variables });
    const { exitCode, stdout } = await work.run(command, { shownAs: line === link.line ? false : line });
    if (exitCode !== 0) throw lineFailed(line, exitCode);
    return stdout.trim();
  }
}

type Prompt = NonNullable<Link['prompt']>;

function plannedQuestion(name: string, message: string, { kind, choices, default: fallback }: Prompt): Question {
  const isKnown = Array.isArray(choices) && choices.every((choice) => typeof choice === 'string');
  return {
    name,
    message,
    kind: kind ?? (choices ? 'select' : 'confirm'),
    choices: isKnown ? choices : undefined,
    default: fallback,
  };
}

async function phrase(prompt: Prompt, context: Values): Promise<Partial<Question>> {
  const message = await resolveLazy(prompt.message, context);
  if (!prompt.choices) return { message };
  const choices: string[] = [];
  for (const choice of await resolveLazy(prompt.choices, context)) choices.push(await resolveLazy(choice, context));
  return { message, choices };
}
