import registryFetch from 'npm-registry-fetch';
import { retryAfterMs } from '../../../system/http/retry-after.ts';
import { isRecord } from '../../../system/json.ts';
import { networkTimeoutMs } from '../../../system/limits.ts';
import { errorCode, Problem, toProblem } from '../../../system/problem.ts';
import { withoutEscapes } from '../../../system/words.ts';
import { parseAnswer } from '../settings/ask-tool.ts';
import { isTransientCode } from './faults.ts';

export interface Reply {
  status: number;
  /** npm's name for a refusal: `E403`, `EOTP`. */
  code?: string | undefined;
  bytes: Buffer;
  /** Empty where the body is no JSON object. */
  json: Record<string, unknown>;
  /** A redirect led to another server. */
  isForwarded: boolean;
  retryAfterMs?: number | undefined;
}

type FetchError = {
  statusCode?: number;
  headers?: Record<string, string[]>;
  type?: string;
  uri?: string;
  body?: unknown;
};

const LONGEST_REASON = 300;

/** One request with npm's credentials, proxy and certificates, and with no cache or retry. Any status is a reply. */
export async function requestRegistry(url: string, options: Record<string, unknown>): Promise<Reply> {
  const own = { cache: undefined, offline: false, preferOffline: false, retry: { retries: 0 } };
  const isElsewhere = (end = url): boolean => new URL(end || url).host !== new URL(url).host;
  try {
    const response = await registryFetch(url, {
      ...options,
      ...own,
      timeout: Number(options.limitMs ?? networkTimeoutMs()),
    });
    const bytes = await response.buffer();
    const json = parseAnswer(bytes.toString());
    return { status: response.status, bytes, json: isRecord(json) ? json : {}, isForwarded: isElsewhere(response.url) };
  } catch (error) {
    (options.signal as AbortSignal | undefined)?.throwIfAborted();
    const { statusCode, headers, type, uri, body } = error as FetchError;
    if (statusCode === undefined) {
      throw new Problem(`${options.registry} could not be asked: ${toProblem(error).message}`, {
        transient: isTransientCode(errorCode(error)) || Boolean(type?.endsWith('timeout')),
        advice: "Check the network, and npm's registry, proxy and certificate settings.",
        cause: error,
      });
    }
    return {
      status: statusCode,
      code: errorCode(error),
      bytes: Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body ?? '')),
      json: isRecord(body) && !Buffer.isBuffer(body) ? body : {},
      isForwarded: isElsewhere(uri),
      retryAfterMs: retryAfterMs({ 'retry-after': headers?.['retry-after']?.[0] }),
    };
  }
}

/** The status and the registry's own words, on one line. */
export function describeReply({ status, json, bytes }: Reply): string {
  const said = [json.error, json.message, json.reason].find((one) => typeof one === 'string') ?? bytes.toString();
  const reason = withoutEscapes(said).replace(/\s+/g, ' ').trim().slice(0, LONGEST_REASON);
  return /^(|<.*|""|\{\})$/.test(reason) ? String(status) : `${status}: ${reason}`;
}
