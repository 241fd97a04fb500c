import gte from 'semver/functions/gte.js';
import { request } from '../../system/http.ts';
import { keepSecret } from '../../system/secrets.ts';
import { parseAnswer } from './settings/ask-tool.ts';
import { text } from './settings/translate.ts';
import type { Tools } from './tools.ts';

export const NPM_WITH_TRUSTED_PUBLISHING = '11.5.1';

/** Whether this is a CI job that can prove who it is, in a way that npm knows. */
export function hasIdToken(): boolean {
  const { env } = process;
  if (env.NPM_ID_TOKEN) return Boolean(env.GITHUB_ACTIONS || env.GITLAB_CI || env.CIRCLECI);
  return Boolean(env.GITHUB_ACTIONS && env.ACTIONS_ID_TOKEN_REQUEST_URL && env.ACTIONS_ID_TOKEN_REQUEST_TOKEN);
}

/** Whether npm would try it. It falls back to a token where the registry refuses. */
export async function usesTrustedPublishing({ npmVersion }: Tools): Promise<boolean> {
  return hasIdToken() && gte((await npmVersion()) ?? '0.0.0', NPM_WITH_TRUSTED_PUBLISHING);
}

/** Nothing where GitHub does not give one. */
export async function fetchIdToken(registryUrl: string): Promise<string | undefined> {
  const { NPM_ID_TOKEN, ACTIONS_ID_TOKEN_REQUEST_URL = '', ACTIONS_ID_TOKEN_REQUEST_TOKEN } = process.env;
  if (NPM_ID_TOKEN) return NPM_ID_TOKEN;
  const url = new URL(ACTIONS_ID_TOKEN_REQUEST_URL);
  url.searchParams.append('audience', `npm:${new URL(registryUrl).hostname}`);
  const headers = { accept: 'application/json', authorization: `Bearer ${ACTIONS_ID_TOKEN_REQUEST_TOKEN}` };
  const { body } = await request({ url: url.href, headers });
  const token = text((parseAnswer(body.toString()) as { value?: unknown } | undefined)?.value);
  keepSecret(token);
  return token;
}
