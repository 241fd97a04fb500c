export interface ProblemDetails {
  /** What the user can do about it, as whole sentences. */
  advice?: string;
  /** The error may go away by itself (a reset connection, 429, 5xx), so another try is worth it. */
  transient?: boolean;
  /** How long the other side asked us to wait before that try. */
  retryAfterMs?: number;
  cause?: unknown;
}

/** An expected failure: what was seen, then what to do. It is shown without a stack trace. */
export class Problem extends Error {
  override name = 'Problem';
  readonly advice: string | undefined;
  readonly transient: boolean;
  readonly retryAfterMs: number | undefined;

  constructor(message: string, details: ProblemDetails = {}) {
    super(message, { cause: details.cause });
    this.advice = details.advice;
    this.transient = details.transient ?? false;
    this.retryAfterMs = details.retryAfterMs;
  }
}

export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem(error instanceof Error ? error.message : String(error), {
    cause: error,
  });
}

/** The `code` of a Node system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
