import type { Finished } from '../../../system/command.ts';
import { withoutEscapes } from '../../../system/words.ts';

/** Why an upload did not get a receipt. After `transient` and `other`, the registry may have stored it. */
export interface Fault {
  kind: 'needs-code' | 'login' | 'taken' | 'not-highest' | 'transient' | 'refused' | 'other';
  message: string;
  retryAfterMs?: number | undefined;
}

export type Outcome = Fault | { kind: 'accepted'; stageId?: string | undefined };

const TRANSIENT =
  /^E(408|429|50[02-4]|52\d|CONNRESET|CONNABORTED|PIPE|TIMEDOUT|AI_AGAIN|\w+TIMEOUT|RR_SOCKET_TIMEOUT)$/;
const TAKEN =
  /cannot publish over|previously (published|staged)|already (present|exists|contains)|pre-existing version|not allow updating|EPUBLISHCONFLICT/i;

export function isTransientCode(code: string | undefined): boolean {
  return TRANSIENT.test(code ?? '');
}

/** What a failed npm command says went wrong. npm speaks only English. */
export function readNpmFault({ stderr, exitCode }: Finished): Fault {
  const lines = Array.from(withoutEscapes(stderr).matchAll(/^npm (?:error|ERR!) (.+)$/gm), ([, line = '']) =>
    line.trim(),
  );
  const code = lines.find((line) => line.startsWith('code '))?.slice('code '.length);
  const said = lines.find((line) => !/^(code|errno|syscall|path|workspace|location|A complete log) /.test(line));
  return {
    kind: faultKind(code ?? '', lines.join('\n')),
    message: `npm exited with ${exitCode}${said ? `: ${said.replace(/^(\d{3}) (?=\1)/, '')}` : ''}`,
  };
}

/** `code` is npm's: `E` and an HTTP status, or a system error's. */
export function faultKind(code: string, text: string): Fault['kind'] {
  if (code === 'EOTP' || (code === 'E401' && /one-time pass/i.test(text))) return 'needs-code';
  if (code === 'ENEEDAUTH' || code === 'E401') return 'login';
  // The public registry says "Failed to save packument" with a 409 while it is busy with the upload before.
  if (isTransientCode(code) || /network timeout|failed to save packument/i.test(text)) return 'transient';
  if (/cannot implicitly apply the "latest" tag/i.test(text)) return 'not-highest';
  if (code === 'E409' || TAKEN.test(text)) return 'taken';
  return /^E(4\d\d|CONNREFUSED|NOTFOUND)$/.test(code) ? 'refused' : 'other';
}
