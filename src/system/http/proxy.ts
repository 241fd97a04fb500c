import type { Agent } from 'node:http';
import { getProxyForUrl } from 'proxy-from-env';
import { Problem } from '../problem.ts';

export interface HttpProxy {
  host: string;
  agent: Agent;
  /** The proxy's own answer, which must not be taken for the server's. */
  refusal(status: number): Problem;
}

const ADVICE = 'Check HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY.';

/** The proxy that the usual variables name for this URL. */
export async function findProxy(url: URL, signal: AbortSignal): Promise<HttpProxy | undefined> {
  const setting = getProxyForUrl(url.href);
  if (!setting) return undefined;
  const address = URL.canParse(setting) ? new URL(setting) : undefined;
  if (address?.protocol !== 'http:' && address?.protocol !== 'https:') {
    throw new Problem(`the proxy for ${url.host} is not an http or https URL`, { advice: ADVICE });
  }
  const agent =
    url.protocol === 'https:'
      ? new (await import('https-proxy-agent')).HttpsProxyAgent(address, { signal })
      : new (await import('http-proxy-agent')).HttpProxyAgent(address, { signal });
  return {
    host: address.host,
    agent,
    refusal: (status) =>
      new Problem(`the proxy ${address.host} answered ${status} for ${url.host}`, {
        advice: ADVICE,
        transient: status === 429 || status >= 500,
      }),
  };
}
