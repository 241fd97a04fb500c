import type { Json } from '../system/json.ts';
import { Problem } from '../system/problem.ts';

export type Answer = string | boolean;

/** The answers under which a step runs: every named prompt has the value, or one of the values. */
export type Condition = Record<string, Answer | Answer[]>;

export interface Question {
  /** The name that the answer is kept under. */
  name: string;
  kind: 'confirm' | 'select' | 'text' | 'secret';
  message: string;
  choices?: readonly string[];
  /** A word beside a choice, by choice. */
  hints?: Readonly<Record<string, string>>;
  default?: Answer;
}

/** What git, a registry or the files say of a step. Where they cannot say, `isDone` throws: an error is never "not done". */
export type Verdict =
  { state: 'done'; summary?: string } | { state: 'not-done' } | { state: 'conflict'; message: string; advice?: string };

/** What an abort did about a step, in a few words. */
export type Undone = {
  state: 'undone' | 'stays' | 'untouched';
  summary?: string;
};

export interface StepContext {
  readonly mark: string;
  /** Fires when the release is interrupted. */
  readonly signal: AbortSignal;
  /** Every answer so far, secret ones too. */
  readonly answers: Readonly<Record<string, Answer>>;
  /** Journals a fact for later steps and later runs, on other machines too. It is on disk when this resolves. */
  remember(key: string, value: Json): Promise<void>;
  recall<Value extends Json>(key: string): Value | undefined;
  /** Asks the user, keeping nothing. Gives nothing where nobody can answer. */
  ask(question: Question): Promise<Answer | undefined>;
  note(text: string): void;
  warn(text: string): void;
  progress(label: string, done: number, total: number): void;
}

export interface Step<Context = StepContext> {
  mark: string;
  title: string;
  /** The shell line that it runs. */
  line?: string;
  /** Runs before the step is journalled as started, so where it throws, the step was not attempted. */
  before?(context: Context): Promise<void>;
  /** Does the work, and says in a few words what it did. A `Problem` that is `passing` gets more tries. */
  run(context: Context): Promise<string | undefined>;
  /** Asked before the step runs in a resumed release, and after it fails. */
  isDone?(context: Context): Promise<Verdict>;
  /** `isDone` is the user's own line: it is asked before every run, and never overrules a failure. */
  asksOnlyBefore?: boolean;
  /** The release succeeds only if `isDone` still holds after the steps that follow. */
  confirmedAtEnd?: boolean;
  /** Without it, an abort asks `isDone` and lists the step's work as staying. */
  undo?(context: Context): Promise<Undone>;
  always?: boolean;
  /** It prepares the later steps with these marks, and runs exactly when one of them does, wherever the run starts. */
  neededBy?: readonly string[];
  when?: Condition;
  /** Asked before `run`, which finds the answer in its context. */
  question?: Question;
  /** Words the question when its time has come. */
  phrase?(context: Context): Promise<Partial<Question>>;
  /** The step may read any answer, so a start after a prompt still asks it. */
  readsAnswers?: boolean;
  /** Set where the mark is only a position: it tells whether an edit has put another step there. */
  fingerprint?: string;
  /** Neighbouring steps that hold the same batch run as one. */
  batch?: Batch<Context>;
}

export interface Batch<Context = StepContext> {
  /**
   * Does the work of the steps with these marks, in the first one's context, and gives each one's summary.
   * After a failure, each step's `isDone` tells what landed.
   */
  run(marks: readonly string[], context: Context): Promise<readonly (string | undefined)[]>;
}

/** Thrown by a step that waits for a person: the release pauses (exit 3), and runs the step again on resume. */
export class Pause extends Problem {
  override name = 'Pause';
}
