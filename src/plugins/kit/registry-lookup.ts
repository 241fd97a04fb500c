import { type HttpResponse, request } from '../../system/http.ts';
import { isRecord } from '../../system/json.ts';
import { Problem } from '../../system/problem.ts';

interface LookUpOptions {
  accept?: string;
  /** Sent only to a registry that asks for it. */
  authorization?: string;
  /** What to do where the registry refuses the reader. */
  loginAdvice?: string;
}

/** Reads a registry's page. Gives nothing only where the registry says that there is none. */
export async function lookUp(url: string, options: LookUpOptions = {}): Promise<HttpResponse | undefined> {
  const { accept = '*/*', authorization, loginAdvice } = options;
  const headers = { accept, 'cache-control': 'no-cache' };
  const isRefused = ({ status }: HttpResponse): boolean => status === 401 || status === 403;
  let response = await request({ url, headers });
  if (isRefused(response) && authorization) response = await request({ url, headers: { ...headers, authorization } });
  if (response.status === 200) return response;
  if (response.status === 404 || response.status === 410) return undefined;
  throw new Problem(`${url} answered ${response.status}`, {
    advice: (isRefused(response) && loginAdvice) || "Make sure that the registry's address is right.",
  });
}

export function jsonOf({ body }: { body: Buffer | string }, source: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(body.toString());
  } catch {
    // Told below, like any other answer that is no object.
  }
  if (isRecord(value)) return value;
  throw new Problem(`${source} does not answer as a registry does`, { advice: 'Make sure that its address is right.' });
}
