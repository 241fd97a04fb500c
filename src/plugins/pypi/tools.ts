import { type Command, type Finished, missingProgram } from '../../system/command.ts';
import { findExecutable, searchFolders } from '../../system/find-executable.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { Problem } from '../../system/problem.ts';
import { capture } from '../../system/process.ts';
import type { PypiOptions } from './options.ts';
import type { PythonRepository } from './repository.ts';

type Program = Pick<Command, 'file' | 'args' | 'env'>;

/** The programs that build and upload. */
export interface Tools {
  name: 'twine' | 'uv';
  build(folder: string): Promise<Program>;
  upload(repository: PythonRepository, file: string, hasTerminal: boolean): Program;
  /** Exits with 0 where the tool keeps a password of its own for the repository. */
  storedLogin(repository: PythonRepository): Program;
}

export function chooseTools(options: PypiOptions, directory: string, hasUvLock: boolean): Tools {
  const has = (name: string): boolean => findExecutable(name, directory) !== undefined;
  const name = options.tool ?? (has('uv') && (hasUvLock || !has('twine')) ? 'uv' : 'twine');
  return name === 'uv' ? uv(options) : twine(options, directory);
}

export async function probe(program: Program, cwd: string): Promise<Finished> {
  return capture({ ...program, cwd, timeoutMs: uploadTimeoutMs() });
}

export function requireInstalled({ name }: Tools, directory: string): void {
  if (findExecutable(name, directory) === undefined) throw missingProgram(name);
}

function uv({ buildArgs, python }: PypiOptions): Tools {
  return {
    name: 'uv',
    build: async (folder) => ({
      file: 'uv',
      args: ['build', '--out-dir', folder, ...(python ? ['--python', python] : []), ...buildArgs],
    }),
    upload: ({ uploadUrl, username, password }, file) => ({
      file: 'uv',
      args: ['publish', '--publish-url', uploadUrl, file],
      // uv refuses a token beside a user name, and an index beside a URL.
      env: {
        UV_PUBLISH_INDEX: undefined,
        ...(password && { UV_PUBLISH_TOKEN: undefined, UV_PUBLISH_USERNAME: username, UV_PUBLISH_PASSWORD: password }),
      },
    }),
    storedLogin: ({ uploadUrl }) => ({ file: 'uv', args: ['auth', 'token', uploadUrl] }),
  };
}

function twine({ buildArgs, python }: PypiOptions, directory: string): Tools {
  return {
    name: 'twine',
    async build(folder) {
      const { file, args } = await findBuild(python, directory);
      return { file, args: [...args, '--outdir', folder, ...buildArgs] };
    },
    upload: ({ section, uploadUrl, username, password }, file, hasTerminal) => ({
      file: 'twine',
      args: [
        'upload',
        // By name where there is one, so that the section's certificates are used.
        ...(section === undefined ? ['--repository-url', uploadUrl] : ['--repository', section]),
        ...(hasTerminal && !password ? [] : ['--non-interactive']),
        '--disable-progress-bar',
        file,
      ],
      // A wide terminal keeps twine from breaking the server's words in two.
      env: {
        TWINE_REPOSITORY_URL: undefined,
        COLUMNS: '200',
        ...(password && { TWINE_USERNAME: username, TWINE_PASSWORD: password }),
      },
    }),
    storedLogin: ({ uploadUrl, username }) => ({ file: 'keyring', args: ['get', uploadUrl, username] }),
  };
}

async function findBuild(python: string | undefined, directory: string): Promise<Program> {
  const everyOnPath = (name: string): string[] =>
    searchFolders(directory).flatMap((folder) => findExecutable(`${folder}/${name}`, directory) ?? []);
  const pythons = python === undefined ? new Set([...everyOnPath('python3'), ...everyOnPath('python')]) : [python];
  for (const file of pythons) {
    const { exitCode } = await probe({ file, args: ['-c', 'from build import ProjectBuilder'] }, directory);
    if (exitCode === 0) return { file, args: ['-m', 'build'] };
  }
  // What `pipx install build` leaves.
  if (python === undefined && findExecutable('pyproject-build', directory))
    return { file: 'pyproject-build', args: [] };
  throw new Problem(
    python ? `${python} does not have the \`build\` package.` : 'No Python on PATH has the `build` package.',
    {
      advice: `Install it with \`${python ?? 'python3'} -m pip install build\`, or install uv.`,
    },
  );
}
