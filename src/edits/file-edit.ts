/** A change to a file, as data: a dry run prints it, a step applies it, an abort reverses it. */
export interface FileEdit {
  /** Absolute. */
  path: string;
  /** Missing where the edit creates the file. */
  before: Buffer | undefined;
  after: Buffer;
  /** The edit deletes the file. `after` is then empty. */
  deletes?: true;
}

export function changesFile({ before, after, deletes }: FileEdit): boolean {
  if (deletes) return before !== undefined;
  return before === undefined || !before.equals(after);
}

export function deleteFile(path: string, before: Buffer): FileEdit {
  return { path, before, after: Buffer.alloc(0), deletes: true };
}
