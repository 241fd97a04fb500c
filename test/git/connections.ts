import type { Sandbox } from '../support/sandbox.ts';

/** Logs each connection that any clone of the sandbox makes to origin, and makes it wait. */
export function watchConnections(box: Sandbox, delayMs = 0): { take(): string[] } {
  const log = box.path('../connections');
  for (const [key, service] of Object.entries({ uploadpack: 'upload-pack', receivepack: 'receive-pack' })) {
    const wait = delayMs > 0 ? `sleep ${delayMs / 1000}; ` : '';
    box.git('config', '--global', `remote.origin.${key}`, `echo ${service} >> '${log}'; ${wait}git ${service}`);
  }
  return {
    /** The connections since the last call. */
    take() {
      const services = box.exists(log) ? box.read(log).trimEnd().split('\n') : [];
      box.remove(log);
      return services;
    },
  };
}
