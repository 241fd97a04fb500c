import { join } from 'node:path';
import { readFileIfPresent } from '../../../system/atomic-file.ts';
import type { CiJob } from '../../kit/pull-request.ts';

export const HEADER = '# Keeps a release request up to date, and publishes the release once that is merged.';

/** Lines that install a tool on a Debian image that has Node. */
export const INSTALL_LINES = {
  npm: [],
  pypi: ['apt-get update && apt-get install --yes python3-pip', 'pip install --break-system-packages uv'],
  cargo: [
    'curl --proto =https --silent --show-error --fail https://sh.rustup.rs | sh -s -- -y --profile minimal',
    'export PATH="$HOME/.cargo/bin:$PATH"',
  ],
};

/** `preferred`, unless the project has a file of its own there. */
export function freePath(job: CiJob, preferred: string, otherwise: string): string {
  const text = readFileIfPresent(inRepository(job, preferred))?.toString();
  return text === undefined || text.includes(job.args) ? preferred : otherwise;
}

export function inRepository({ project }: CiJob, path: string): string {
  return join(project.repository?.root ?? project.directory, path);
}

export function indent(depth: number, lines: readonly string[]): string[] {
  return lines.map((line) => ' '.repeat(depth) + line);
}
