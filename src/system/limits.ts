const DEFAULT_SECONDS = 60;

/** How long one network wait may last: `FOUNDRY_NETWORK_TIMEOUT`, in seconds. */
export function networkTimeoutMs(): number {
  const seconds = Number(process.env.FOUNDRY_NETWORK_TIMEOUT);
  return (seconds > 0 ? seconds : DEFAULT_SECONDS) * 1000;
}

/** The limit for a program that uploads, and that may first build or run hooks. */
export function uploadTimeoutMs(): number {
  return networkTimeoutMs() * 30;
}
