import { lineAt, problemAt } from '../../edits/broken-file.ts';
import type { FoundString } from '../../edits/json.ts';
import type { TextFile } from '../../edits/text-file.ts';

const TOKENS = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:[^"\\\r\n]|\\.){0,5000}"|'(?:[^'\\\r\n]|\\.){0,5000}'|#[^\r\n]*/g;
const STRING = String.raw`[uU]?(?<quote>['"])(?<value>[^'"\r\n]*)\k<quote>`;

/** The source with its comments and docstrings blanked, and every offset as it was. */
export function withoutProse(source: string): string {
  return source.replace(TOKENS, (token) => (/^(#|"""|''')/.test(token) ? blank(token) : token));
}

/** The text of `name = "text"` at the top level of a module. */
export function assignedString(file: TextFile, name: string): FoundString | undefined {
  const statement = String.raw`^(?:\w+[ \t]*=[ \t]*)*?${name}[ \t]*(?::[ \t\w.[\]]+)?=[ \t]*(?:\w+[ \t]*=[ \t]*)*${STRING}[ \t;]*$`;
  const [first, second] = [...withoutProse(file.text).matchAll(new RegExp(statement, 'dgm'))].map((match) =>
    stringOf(match, name),
  );
  if (!first || !second) return first;
  throw problemAt(
    file,
    second.start,
    `${name} is already set on line ${lineAt(file.text, first.start)}`,
    'Set it once.',
  );
}

/** The module from which `name` is imported, with its leading dots. */
export function importedFrom(file: TextFile, name: string): string | undefined {
  const imports = withoutProse(file.text).matchAll(/^from[ \t]+([\w.]+)[ \t]+import[ \t]*(\([^)]*\)|.*)/gm);
  return [...imports].find(([, , names]) => names?.split(/\W+/).includes(name))?.[1];
}

/** A keyword argument of `setup()`, where it is a text or a constant of the same file. */
export function setupArgument(file: TextFile, keyword: string): FoundString | undefined {
  const offset = setupArgumentOffset(file, keyword);
  if (offset === undefined) return undefined;
  const value = new RegExp(String.raw`(?:${STRING}|(?<constant>\w+))\s*[,)]`, 'dy');
  value.lastIndex = offset;
  const match = value.exec(withoutProse(file.text));
  const constant = match?.groups?.constant;
  return constant === undefined ? (match ? stringOf(match, keyword) : undefined) : assignedString(file, constant);
}

/** Where the argument's value starts. The arguments of calls inside `setup()` do not count. */
export function setupArgumentOffset({ text }: TextFile, keyword: string): number | undefined {
  const code = text.replace(TOKENS, (token) => (token.startsWith('#') ? blank(token) : `"${blank(token.slice(1))}`));
  // The arguments are often gathered first: `options = dict(…)`, then `setup(**options)`.
  const calls = /\bsetup\s*\(\s*\*\*/.test(code) ? ['setup', 'dict'] : ['setup'];
  const open: string[] = [];
  for (const { 0: token, 1: word = '', index } of code.matchAll(/\b(\w+)\s*(?:\(|=(?!=)\s*)|[()[\]{}]/g)) {
    if (/[([{]$/.test(token)) open.push(word);
    else if (word === '') open.pop();
    else if (word === keyword && open.length === 1 && calls.includes(open[0] ?? '')) return index + token.length;
  }
  return undefined;
}

function stringOf(match: RegExpExecArray, name: string): FoundString {
  const [start = 0, end = 0] = match.indices?.groups?.value ?? [];
  return { path: [name], value: match.groups?.value ?? '', start, end };
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}
