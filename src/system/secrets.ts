import { mapTexts } from './json.ts';
import { Problem } from './problem.ts';
import { isSecretVariable, SHORTEST_GUESSED_SECRET } from './secret-variables.ts';

const MASK = '***';
// Masking a shorter text would garble every message and hide nothing.
const SHORTEST_SECRET = 4;
const LONGEST_HELD_WORD = 2000;
const URL_CREDENTIALS = /\b([a-z][a-z0-9+.-]{0,30}:\/\/)([^\s/?#"'<>]+)@/gi;
const KNOWN_TOKENS =
  /\b(npm_[A-Za-z0-9]{36}|gh[pousr]_[A-Za-z0-9]{36,}|github_pat_\w{22,}|glpat-[\w-]{20,}|pypi-AgE[\w-]{30,})/g;

// Longest first, so that a secret which holds another is masked whole.
let secrets: string[] = [];
const byVariable = new Map<string, string>();

/** From now on, `mask` hides this text. `variable` names the environment variable that stands for it. */
export function keepSecret(secret: string | undefined, variable?: string): void {
  if (secret !== undefined && variable) byVariable.set(variable, secret);
  if (secret === undefined || secret.length < SHORTEST_SECRET || secrets.includes(secret)) return;
  secrets = [...new Set([...secrets, ...printedForms(secret)])].sort(longestFirst);
}

/** A secret is also printed in a URL or in JSON, and one of several lines is printed line by line or on one line. */
function printedForms(secret: string): string[] {
  // The BEGIN and END lines of a key, and short lines such as a brace, are in ordinary output too.
  const lines = secret
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line.length >= SHORTEST_GUESSED_SECRET && !line.startsWith('-----'));
  const onOneLine = secret.trim().replace(/\s+/g, ' ');
  const forms = [secret, encodeURIComponent(secret), JSON.stringify(secret).slice(1, -1), onOneLine, ...lines];
  return forms.filter((form) => form.length >= SHORTEST_SECRET);
}

/** Keeps the value of every environment variable whose name says that it is a secret. */
export function keepEnvironmentSecrets(): void {
  for (const [name, value = ''] of Object.entries(process.env)) {
    if (isSecretVariable(name, value)) keepSecret(value, name);
  }
}

/** Makes a text safe to store: a secret with a name is replaced by that name, and any other is masked. */
export function seal(text: string): string {
  const named = [...byVariable].sort(([, one], [, other]) => longestFirst(one, other));
  const hide = (sealed: string, [name, secret]: [string, string]): string =>
    secret.length >= SHORTEST_SECRET || (secret !== '' && sealed === secret)
      ? sealed.replaceAll(secret, `\0${name}\0`)
      : sealed;
  return mask(named.reduce(hide, text));
}

/** Puts the secrets' current values back into a sealed text. */
export function unseal(text: string): string {
  return text.replace(/\0(\w+)\0/g, (_whole, name: string) => {
    const secret = byVariable.get(name);
    if (secret !== undefined) return secret;
    throw new Problem(`An earlier step used the secret ${name}, which is never stored.`, { advice: `Set ${name}.` });
  });
}

export function mask(text: string): string {
  const hidden = secrets.reduce((masked, secret) => masked.replaceAll(secret, MASK), text).replace(KNOWN_TOKENS, MASK);
  // The pattern for credentials is slow on megabytes of links.
  if (!hidden.includes('@')) return hidden;
  return hidden.replace(URL_CREDENTIALS, (whole, scheme: string, user: string) =>
    scheme.includes('ssh') && !user.includes(':') ? whole : `${scheme}${MASK}@`,
  );
}

/** Masks every string inside a value made of plain data. */
export function maskDeep<Value>(value: Value): Value {
  return mapTexts(value, mask);
}

/** Where a stream's text can be cut without cutting through a secret that has only begun to arrive. */
export function safeCut(text: string, { wholeWords }: { wholeWords: boolean }): number {
  const tail = text.slice(-LONGEST_HELD_WORD);
  const lastWord = tail.slice(Math.max(...[' ', '\n', '\r'].map((space) => tail.lastIndexOf(space))) + 1);
  let cut = text.length - (wholeWords || lastWord.includes('://') ? lastWord.length : 0);
  for (const secret of secrets) {
    for (let start = Math.max(0, cut - secret.length + 1); start < cut; start++) {
      if (text[start] === secret[0] && secret.startsWith(text.slice(start, start + secret.length))) cut = start;
    }
  }
  return cut;
}

function longestFirst(one: string, other: string): number {
  return other.length - one.length;
}
