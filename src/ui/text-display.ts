import type { ReleaseEvent } from '../release/project/events.ts';
import { count } from '../system/words.ts';
import type { Writer } from '../system/writer.ts';
import { eventText } from './event-text.ts';
import { type Look, lines, lookOf, presentable } from './screen.ts';
import { Spinner } from './spinner.ts';

type Stream = 'stdout' | 'stderr';

export interface Display {
  show(event: ReleaseEvent): void;
  /** Leaves the terminal to a prompt. */
  rest(): void;
}

const PLAIN_PROGRESS_MS = 10_000;

/** Events as text: for a person on a terminal, and as plain lines anywhere else. */
export class TextDisplay implements Display {
  readonly #began = performance.now();
  readonly #looks: Record<Stream, Look>;
  readonly #spinner: Spinner | undefined;
  /** What the spinner says; missing while nothing is waited for. */
  #waiting: string | undefined;
  /** Where a command's output has left a line unfinished. */
  #midLine: Stream | undefined;
  #startedInARow = 0;
  #together = false;
  #isFoundry4 = false;
  #progressAt = 0;

  constructor(
    private readonly writers: Record<Stream, Writer>,
    color: boolean,
    private readonly verbose = false,
  ) {
    this.#looks = { stdout: lookOf(writers.stdout, color), stderr: lookOf(writers.stderr, color) };
    this.#spinner = this.#looks.stdout.live ? new Spinner(writers.stdout) : undefined;
  }

  show(event: ReleaseEvent): void {
    if (event.type === 'check-running') {
      this.#waiting = waitingAfter(presentable(event), this.#waiting);
      this.#spinner?.relabel(this.#waiting ?? '');
      return;
    }
    if (event.type === 'configured') this.#isFoundry4 = event.isFoundry4 ?? false;
    this.rest();
    this.#startedInARow = event.type === 'step-started' ? this.#startedInARow + 1 : 0;
    if (this.#startedInARow > 0) this.#together = this.#startedInARow > 1;
    if (event.type === 'output') {
      this.writers[event.stream].write(event.text);
      this.#midLine = event.text.endsWith('\n') ? undefined : event.stream;
    } else {
      const shown = presentable(event);
      this.#waiting = waitingAfter(shown, this.#waiting);
      if (shown.type === 'progress') this.#progress(shown);
      for (const [stream, part] of byStream(shown)) {
        this.#print(
          stream,
          eventText(part, this.#looks[stream], {
            elapsedMs: performance.now() - this.#began,
            together: this.#together,
            isBrief: this.#looks[stream].live && !this.verbose,
            isFoundry4: this.#isFoundry4,
          }),
        );
      }
    }
    if (this.#waiting !== undefined && !this.#midLine) this.#spinner?.start(this.#waiting);
  }

  rest(): void {
    this.#spinner?.stop();
  }

  #progress({ done, total }: { done: number; total: number }): void {
    if (this.#spinner || done >= total || performance.now() - this.#progressAt < PLAIN_PROGRESS_MS) return;
    this.#progressAt = performance.now();
    this.#print('stdout', [`  ${this.#waiting}`]);
  }

  #print(stream: Stream, rows: readonly string[]): void {
    if (rows.length === 0) return;
    if (this.#midLine) this.writers[this.#midLine].write('\n');
    this.#midLine = undefined;
    this.writers[stream].write(lines(rows));
  }
}

function byStream(event: ReleaseEvent): [Stream, ReleaseEvent][] {
  if (event.type !== 'checked') {
    return [
      [event.type === 'warning' || (event.type === 'ended' && event.exitCode !== 0) ? 'stderr' : 'stdout', event],
    ];
  }
  return [
    ['stdout', { ...event, checks: event.checks.filter(({ state }) => state !== 'failed') }],
    ['stderr', { ...event, checks: event.checks.filter(({ state }) => state === 'failed') }],
  ];
}

function waitingAfter(event: ReleaseEvent, before: string | undefined): string | undefined {
  switch (event.type) {
    case 'checking':
      return `running ${count(event.titles.length, 'check')}`;
    case 'check-running':
      return [`checking: ${event.title}`, event.lastLine].filter(Boolean).join(' · ');
    case 'progress':
      return event.done < event.total ? `${event.label}: ${Math.floor((event.done / event.total) * 100)}%` : '';
    case 'terminal':
      return event.lent ? undefined : '';
    case 'step-started':
    case 'step-done':
    case 'step-already-done':
      return '';
    case 'checked':
    case 'step-stopped':
    case 'ended':
      return undefined;
    default:
      return before;
  }
}
