const LONGEST_LIST = 8;

/** "a, b, c and 12 more". */
export function listSome(items: readonly string[]): string {
  const hidden = items.length - LONGEST_LIST;
  return hidden > 1 ? `${items.slice(0, LONGEST_LIST).join(', ')} and ${hidden} more` : items.join(', ');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

const ESCAPES =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is removed
  /\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(\x07|\x1b\\)|[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Text from commits, files and servers, without the escapes that would control a terminal or reorder a line. */
export function withoutEscapes(text: string): string {
  return text.replace(ESCAPES, '');
}
