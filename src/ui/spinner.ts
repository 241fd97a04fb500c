import type { Writer } from '../system/writer.ts';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const SILENCE_MS = 400;
const FRAME_MS = 80;

/**
 * Turns in the first cell of the line while nothing else is said. It rewrites that cell alone, because ssh or gpg may
 * put a prompt on the same line without our knowing.
 */
export class Spinner {
  #timer: NodeJS.Timeout | undefined;
  #nextLabel: string | undefined;

  constructor(private readonly writer: Writer) {}

  start(label = ''): void {
    this.stop();
    this.#write(label);
    this.#nextLabel = undefined;
    let frame = 0;
    const turn = (): void => {
      if (this.#nextLabel !== undefined) this.#write(this.#nextLabel, '\r\x1b[K');
      this.#nextLabel = undefined;
      this.writer.write(`\x1b7\r${FRAMES[frame++ % FRAMES.length]}\x1b8`);
      this.#timer = setTimeout(turn, FRAME_MS).unref();
    };
    this.#timer = setTimeout(turn, SILENCE_MS).unref();
  }

  /** Shown with the next frame, so that what is over quickly never shows. */
  relabel(label: string): void {
    this.#nextLabel = label;
  }

  stop(): void {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.writer.write('\r\x1b[K');
  }

  #write(label: string, clear = ''): void {
    this.writer.write(`${clear}  ${label.replaceAll('\t', ' ').slice(0, (this.writer.columns || 80) - 3)}`);
  }
}
