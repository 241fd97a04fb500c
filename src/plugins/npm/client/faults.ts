import type { Finished } from '../../../system/command.ts';
import { withoutEscapes } from '../../../system/words.ts';

export interface NpmFault {
  kind: 'needs-code' | 'login' | 'taken' | 'transient' | 'refused' | 'other';
  /** npm's own first words about it. */
  said: string | undefined;
}

const TRANSIENT =
  /^E(408|429|50[02-4]|52\d|CONNRESET|CONNABORTED|PIPE|TIMEDOUT|AI_AGAIN|\w+TIMEOUT|RR_SOCKET_TIMEOUT)$/;
const TAKEN =
  /cannot publish over|previously (published|staged)|already (present|exists|contains)|pre-existing version|not allow updating|EPUBLISHCONFLICT|\bE409\b/i;

export function isTransientCode(code: string | undefined): boolean {
  return TRANSIENT.test(code ?? '');
}

/** What a failed npm command says went wrong. npm speaks only English. */
export function readNpmFault({ stderr }: Finished): NpmFault {
  const lines = Array.from(withoutEscapes(stderr).matchAll(/^npm (?:error|ERR!) (.+)$/gm), ([, line = '']) =>
    line.trim(),
  );
  const code = lines.find((line) => line.startsWith('code '))?.slice('code '.length);
  const said = lines.find((line) => !/^(code|errno|syscall|path|workspace|location|A complete log) /.test(line));
  return { kind: kindOf(code ?? '', lines.join('\n')), said: said?.replace(/^(\d{3}) (?=\1)/, '') };
}

function kindOf(code: string, text: string): NpmFault['kind'] {
  if (code === 'EOTP' || (code === 'E401' && /one-time pass/i.test(text))) return 'needs-code';
  if (code === 'ENEEDAUTH' || code === 'E401') return 'login';
  // The public registry says "Failed to save packument" with a 409 while it is busy with the upload before.
  if (isTransientCode(code) || /network timeout|failed to save packument/i.test(text)) return 'transient';
  if (TAKEN.test(text)) return 'taken';
  return /^E4\d\d$/.test(code) ? 'refused' : 'other';
}
