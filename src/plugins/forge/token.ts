import { networkTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { capture } from '../../system/process.ts';
import { keepSecret } from '../../system/secrets.ts';
import type { ForgeServer, RepositoryLocation, TokenSource } from './server.ts';

export interface Token {
  /** Where it came from, for messages. */
  source: string;
  headers: Record<string, string>;
}

export async function findToken(
  forge: ForgeServer,
  location: RepositoryLocation,
  directory: string,
  mark?: string,
): Promise<Token> {
  const sources = forge.tokenSources(location);
  for (const from of sources) {
    const secret = (await read(from, directory))?.trim();
    if (!secret) continue;
    keepSecret(secret);
    const source = 'variable' in from ? from.variable : from.program;
    if (!/^[\x21-\x7e]+$/.test(secret)) {
      throw new Problem(`The token from ${source} has a space, a line break or another character that no token has.`, {
        advice: 'Give the token alone.',
      });
    }
    return { source, headers: from.header ? { [from.header]: secret } : { authorization: `Bearer ${secret}` } };
  }
  const variable = tokenVariable(forge, location);
  const login = sources.find((from) => 'login' in from)?.login;
  throw new Problem(`There is no token for ${location.hostname}.`, {
    advice: [
      `Set ${variable}${login ? `, or run \`${login}\`` : ''}. The token needs ${forge.tokenNeeds}.`,
      ...(mark ? [`To release without ${forge.title}, add \`--skip ${mark}\`.`] : []),
    ].join('\n'),
  });
}

/** The variable that a token for this server is best put in. */
export function tokenVariable(forge: ForgeServer, location: RepositoryLocation): string | undefined {
  return forge.tokenSources(location).find((from) => 'variable' in from)?.variable;
}

async function read(from: TokenSource, cwd: string): Promise<string | undefined> {
  if ('variable' in from) return process.env[from.variable];
  const command = { file: from.program, args: from.args, cwd, timeoutMs: networkTimeoutMs() };
  // A program that is not installed has no token to give.
  const finished = await capture(command).catch(() => undefined);
  return finished?.exitCode === 0 ? finished.stdout : undefined;
}
