import { isatty } from 'node:tty';

export function inCi(): boolean {
  return !['', '0', 'false'].includes((process.env.CI ?? '').toLowerCase());
}

/** Whether a person can type an answer. */
export function canAskUser(): boolean {
  return isatty(0) && (isatty(1) || isatty(2));
}
