import { once } from 'node:events';
import { type ClientRequest, type IncomingMessage, request as plainRequest } from 'node:http';
import { networkTimeoutMs } from '../limits.ts';
import { errorCode, Problem, toProblem } from '../problem.ts';
import { type Body, chunksOf, lengthOf } from './body.ts';
import type { HttpRequest, HttpResponse } from './messages.ts';
import { findProxy, type HttpProxy } from './proxy.ts';

const LARGEST_ANSWER = 256 * 1024 * 1024;
const TRANSIENT_CODES = ['ECONNRESET', 'ECONNABORTED', 'EPIPE', 'ETIMEDOUT', 'EAI_AGAIN', 'ERR_STREAM_DESTROYED'];

/** One request and its whole answer. The time limit is on idle time, so a slow upload may take as long as it needs. */
export async function exchange(url: URL, { method, headers, body, signal }: HttpRequest): Promise<HttpResponse> {
  signal?.throwIfAborted();
  const stop = new AbortController();
  const stopped = AbortSignal.any(signal ? [signal, stop.signal] : [stop.signal]);
  const proxy = await findProxy(url, stopped);
  const send = url.protocol === 'https:' ? (await import('node:https')).request : plainRequest;
  const idle = setTimeout(() => stop.abort(noAnswer(url)), networkTimeoutMs());
  try {
    const length = body === undefined ? {} : { 'content-length': lengthOf(body) };
    const outgoing = send(url, {
      method,
      headers: { 'user-agent': 'foundry-release', ...headers, ...length },
      agent: proxy?.agent,
      signal: stopped,
    });
    outgoing.on('error', (error) => stop.abort(error));
    outgoing.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
      if (statusCode !== 200) stop.abort(proxy?.refusal(statusCode));
    });
    writeBody(outgoing, body ?? [], idle).catch((error: unknown) => stop.abort(error));
    const [incoming] = (await once(outgoing, 'response', { signal: stopped })) as [IncomingMessage];
    const answer = await readBody(incoming, url, idle);
    // A server may refuse an upload before it has all of it.
    if (!outgoing.writableEnded) outgoing.destroy();
    if (proxy && incoming.statusCode === 407) throw proxy.refusal(407);
    return { status: incoming.statusCode ?? 0, headers: incoming.headers, body: answer };
  } catch (error) {
    signal?.throwIfAborted();
    stop.abort(error);
    throw explain(stop.signal.reason, url, proxy);
  } finally {
    clearTimeout(idle);
  }
}

async function writeBody(outgoing: ClientRequest, body: Body, idle: NodeJS.Timeout): Promise<void> {
  let wake = (_isWritten: boolean): void => {};
  outgoing.on('close', () => wake(false));
  for await (const chunk of chunksOf(body)) {
    const isWritten = await new Promise<boolean>((resolve) => {
      wake = resolve;
      outgoing.write(chunk, (error) => resolve(!error));
    });
    // The request's own error, or the server's early answer, tells why.
    if (!isWritten) return;
    idle.refresh();
  }
  outgoing.end();
}

async function readBody(incoming: IncomingMessage, url: URL, idle: NodeJS.Timeout): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  idle.refresh();
  for await (const chunk of incoming as AsyncIterable<Buffer>) {
    idle.refresh();
    length += chunk.length;
    if (length > LARGEST_ANSWER) throw new Problem(`${url.host} sent more than ${LARGEST_ANSWER / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function noAnswer(url: URL): Problem {
  return new Problem(`${url.host} did not answer within ${networkTimeoutMs() / 1000} s`, {
    transient: true,
    advice: 'If the server is only slow, set FOUNDRY_NETWORK_TIMEOUT to more seconds.',
  });
}

function explain(error: unknown, url: URL, proxy: HttpProxy | undefined): Problem {
  if (error instanceof Problem) return error;
  const code = errorCode(error) ?? '';
  const route = proxy ? `${url.host} through the proxy ${proxy.host}` : url.host;
  return new Problem(`the connection to ${route} failed: ${toProblem(error).message.trim() || code}`, {
    transient: TRANSIENT_CODES.includes(code),
    advice: /CERT|SIGNATURE/.test(code)
      ? "If your own authority signed the server's certificate, set NODE_EXTRA_CA_CERTS to that authority's PEM file."
      : 'Check the address, the network and any proxy settings.',
    cause: error,
  });
}
