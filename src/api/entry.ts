/** An entry of `releaseCommands` in its long form. The build replaces this with each type's exact options. */
export type Entry = { type: string; [option: string]: unknown };
