import type { Command, Finished } from '../../system/command.ts';
import { findExecutable, searchFolders } from '../../system/find-executable.ts';
import { uploadTimeoutMs } from '../../system/limits.ts';
import { once } from '../../system/once.ts';
import { Problem } from '../../system/problem.ts';
import { capture } from '../../system/process.ts';
import { insideProject } from '../kit/package-place.ts';
import type { Project } from '../kit/plugin.ts';
import type { PypiOptions } from './options.ts';
import { type PythonRepository, TOKEN_USERNAME } from './repository.ts';
import { findUvLock } from './workspace.ts';

type Program = Pick<Command, 'file' | 'args' | 'env'>;

/** The programs that build and upload. */
export interface Tools {
  name: 'twine' | 'uv';
  lowestVersion: string;
  build(folder: string): Promise<Program>;
  upload(repository: PythonRepository, files: readonly string[], hasTerminal: boolean): Program;
  /** Exits with 0 where the tool keeps a password of its own for the repository. */
  storedLogin(repository: PythonRepository): Program;
}

export function chooseTools(options: PypiOptions, project: Project): Tools {
  const directory = insideProject(project, options.directory);
  const hasUvLock = findUvLock(project, directory) !== undefined;
  const has = (name: string): boolean => findExecutable(name, directory) !== undefined;
  const name = options.tool ?? (has('uv') && (hasUvLock || !has('twine')) ? 'uv' : 'twine');
  return name === 'uv' ? uv(options) : twine(options, directory);
}

export async function probe(program: Program, cwd: string): Promise<Finished> {
  return capture({ ...program, cwd, timeoutMs: uploadTimeoutMs() });
}

function uv({ buildArgs, python }: PypiOptions): Tools {
  return {
    name: 'uv',
    // The first with `uv publish`.
    lowestVersion: '0.4.16',
    build: async (folder) => ({
      file: 'uv',
      args: ['build', '--out-dir', folder, ...(python ? ['--python', python] : []), ...buildArgs],
    }),
    upload: ({ uploadUrl, username = TOKEN_USERNAME, password }, files) => ({
      file: 'uv',
      // uv reads each path as a glob.
      args: ['publish', '--publish-url', uploadUrl, ...files.map((path) => path.replace(/[[*?]/g, '[$&]'))],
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
  const builder = once(() => findBuild(python, directory));
  return {
    name: 'twine',
    // The first with `--non-interactive`.
    lowestVersion: '3.0.0',
    async build(folder) {
      const { file, args } = await builder();
      return { file, args: [...args, '--outdir', folder, ...buildArgs] };
    },
    upload: (repository, files, hasTerminal) => ({
      file: 'twine',
      args: [
        'upload',
        ...twineDestination(repository),
        ...(hasTerminal && !repository.password ? [] : ['--non-interactive']),
        '--disable-progress-bar',
        ...files,
      ],
      // A wide terminal keeps twine from breaking the server's words in two.
      env: {
        TWINE_REPOSITORY_URL: undefined,
        COLUMNS: '200',
        TWINE_USERNAME: repository.username ?? (repository.password && TOKEN_USERNAME),
        TWINE_PASSWORD: repository.password,
      },
    }),
    storedLogin: ({ uploadUrl, username = TOKEN_USERNAME }) => ({
      file: 'keyring',
      args: ['get', uploadUrl, username],
    }),
  };
}

function twineDestination({
  section,
  isSectionListed,
  uploadUrl,
  caCertificate,
  clientCertificate,
}: PythonRepository): string[] {
  if (section !== undefined && isSectionListed) return ['--repository', section];
  return [
    ...['--repository-url', uploadUrl],
    ...(caCertificate ? ['--cert', caCertificate] : []),
    ...(clientCertificate ? ['--client-cert', clientCertificate] : []),
  ];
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
