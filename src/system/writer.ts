/** Where text goes. `process.stdout` is one. */
export interface Writer {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}
