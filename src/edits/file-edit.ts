/** A change to a file, as data: a dry run prints it, a step applies it, an abort reverses it. */
export interface FileEdit {
  /** Absolute. */
  path: string;
  /** Missing where the edit creates the file. */
  before: Buffer | undefined;
  after: Buffer;
}

export function changesFile({ before, after }: FileEdit): boolean {
  return before === undefined || !before.equals(after);
}
