import type { Finished } from '../../system/command.ts';
import { Problem } from '../../system/problem.ts';
import { withoutEscapes } from '../../system/words.ts';
import type { Rejection, UploadOutcome } from '../kit/upload-once.ts';
import { normalName } from './pep440.ts';
import { refusedPlatform } from './pypi-rules.ts';

// The words of PyPI, Nexus, Artifactory and GitLab.
const EXISTS = /\b409 Conflict|already exist(?!s, skipping)|updating asset|overwrite artifact|already been taken/i;
const BEFORE_SENDING = /InvalidDistribution|InvalidConfiguration|NonInteractive|Trusted ?publishing ?Fail/i;
const TRANSIENT = /Connection(Error| reset| aborted| refused| closed)|timed out|error sending request/i;

/**
 * What became of each file that twine or uv was given. Both name a file as they start to send it, go on only once the
 * index has taken it, and stop at the first failure.
 */
export function outcomesOf(
  tool: string,
  files: readonly string[],
  { exitCode, stdout, stderr }: Finished,
): (file: string) => UploadOutcome {
  const said = withoutEscapes(`${stdout}\n${stderr}`);
  const started = [...said.matchAll(/^Uploading (\S+)/gm)].flatMap(([, name = '']) =>
    files.filter((file) => normalName(file) === normalName(name)),
  );
  const failed = exitCode === 0 ? undefined : (started.at(-1) ?? files[0]);
  return (file) => {
    if (file === failed) return explain(tool, file, exitCode, said);
    if (started.includes(file)) return 'accepted';
    return exitCode === 0 ? 'silent' : 'not-sent';
  };
}

function explain(tool: string, file: string, exitCode: number, said: string): Rejection {
  const [, code, reason = ''] =
    said.match(/(?:HTTPError:|status code) ([45]\d\d)\b ?([A-Za-z ]*?)(?: from |[.:)\n]|$)/) ?? [];
  const status = Number(code ?? 0);
  const transient = status === 429 || status >= 500 || (status === 0 && TRANSIENT.test(said));
  const problem = new Problem(
    status ? `the index answered ${`${status} ${reason}`.trim()} to ${file}` : `${tool} exited with ${exitCode}`,
    { advice: adviceFor(file, status, said) ?? `Fix the cause that ${tool} printed.`, transient },
  );
  const isRefusal = status === 0 ? BEFORE_SENDING.test(said) : status < 500 && status !== 408;
  return { kind: EXISTS.test(said) ? 'exists' : isRefusal ? 'refused' : 'unclear', problem };
}

function adviceFor(file: string, status: number, said: string): string | undefined {
  if (/invalid-reuse-token/.test(said)) return 'PyPI takes an ID token once. Go on in a new job, which has a new one.';
  if (/releases\s+older\s+than/.test(said)) {
    return 'PyPI takes no new file for a release that is older than 14 days. Skip this step, and release a new version.';
  }
  if (status === 401 || status === 403) {
    return 'Fix the token (TWINE_PASSWORD, UV_PUBLISH_TOKEN or ~/.pypirc); it must be allowed to upload this project.';
  }
  return status === 400 && refusedPlatform(file)
    ? 'If the index takes no wheel for this platform, set "buildArgs": ["--sdist"], and release a new version.'
    : undefined;
}
