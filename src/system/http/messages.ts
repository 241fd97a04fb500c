import type { IncomingHttpHeaders } from 'node:http';
import type { Body } from './body.ts';

export interface HttpRequest {
  /** A user and password in it are sent as basic authentication. */
  url: string;
  method?: string;
  headers?: Readonly<Record<string, string>>;
  body?: Body;
  signal?: AbortSignal;
}

export interface HttpResponse {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}
