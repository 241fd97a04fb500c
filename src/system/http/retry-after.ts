import type { IncomingHttpHeaders } from 'node:http';

/** The wait that `Retry-After` asks for, in seconds or as a date. */
export function retryAfterMs(headers: IncomingHttpHeaders): number | undefined {
  const value = headers['retry-after']?.trim();
  if (!value) return undefined;
  return /^\d+$/.test(value) ? Number(value) * 1000 : msUntil(Date.parse(value), headers);
}

/** The wait for a moment that a server named, by that server's own clock. */
export function msUntil(moment: number, headers: IncomingHttpHeaders): number | undefined {
  const now = Date.parse(headers.date ?? '') || Date.now();
  return Number.isFinite(moment) ? Math.max(0, moment - now) : undefined;
}
