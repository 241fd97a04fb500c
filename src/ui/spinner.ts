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

  constructor(private readonly writer: Writer) {}

  start(label = ''): void {
    this.stop();
    this.writer.write(`  ${label.slice(0, (this.writer.columns || 80) - 3)}`);
    let frame = 0;
    const turn = (): void => {
      this.writer.write(`\x1b7\r${FRAMES[frame++ % FRAMES.length]}\x1b8`);
      this.#timer = setTimeout(turn, FRAME_MS).unref();
    };
    this.#timer = setTimeout(turn, SILENCE_MS).unref();
  }

  stop(): void {
    if (!this.#timer) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.writer.write('\r\x1b[K');
  }
}
