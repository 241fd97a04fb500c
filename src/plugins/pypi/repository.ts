import { homedir } from 'node:os';
import { join } from 'node:path';
import { findIniValue } from '../../edits/ini.ts';
import { readTextFile } from '../../edits/text-file.ts';
import { Problem } from '../../system/problem.ts';
import { keepSecret } from '../../system/secrets.ts';
import { insideProject } from '../kit/package-place.ts';
import type { Project } from '../kit/plugin.ts';
import type { PypiOptions } from './options.ts';
import { readUvSettings } from './uv-settings.ts';

/** Where a package goes, and as whom. */
export interface PythonRepository {
  /** Its section of ~/.pypirc, where it was chosen by that. */
  section: string | undefined;
  /** twine reads a section only where `index-servers` lists it (get_config in twine/utils.py). */
  isSectionListed: boolean;
  caCertificate: string | undefined;
  clientCertificate: string | undefined;
  uploadUrl: string;
  /** With a final slash. */
  indexUrl: string;
  /** Missing where none is set: a token then goes with `TOKEN_USERNAME`. */
  username: string | undefined;
  password: string | undefined;
}

type Variables = Partial<Record<'name' | 'url' | 'username' | 'password', string>>;

export const TOKEN_USERNAME = '__token__';

const WELL_KNOWN = new Map([
  ['pypi', 'https://upload.pypi.org/legacy/'],
  ['testpypi', 'https://test.pypi.org/legacy/'],
]);

/** The options come first, then the variables, then uv's settings, then ~/.pypirc. */
export function findRepository(options: PypiOptions, project: Project, tool: 'twine' | 'uv'): PythonRepository {
  const uv = readUvSettings(project, insideProject(project, options.directory));
  const variables = variablesOf(tool);
  const name = options.repository ?? variables.name;
  const byVariable = options.repository === undefined ? variables.url : undefined;
  const named = options.repositoryUrl ?? byVariable;
  const uvIndex = named === undefined ? uv.indexNamed(name) : undefined;
  const url = named ?? uvIndex?.uploadUrl;
  const section = url === undefined ? (name ?? 'pypi') : undefined;
  const setting = pypircSection(section);
  const uploadUrl = url ?? setting('repository') ?? WELL_KNOWN.get(section ?? '');
  if (uploadUrl === undefined || !URL.canParse(uploadUrl)) {
    throw new Problem(section ? `~/.pypirc has no repository URL in [${section}].` : `${uploadUrl} is not a URL.`, {
      advice: 'Fix that, or set `repositoryUrl`.',
    });
  }
  const password = variables.password ?? setting('password');
  keepSecret(password);
  return {
    section,
    isSectionListed: listedSections().includes(section ?? ''),
    caCertificate: setting('ca_cert'),
    clientCertificate: setting('client_cert'),
    uploadUrl,
    indexUrl: (options.indexUrl ?? uvIndex?.indexUrl ?? indexBeside(uploadUrl)).replace(/\/*$/, '/'),
    username: variables.username ?? setting('username'),
    password,
  };
}

/** Whether a variable or uv's own default says where uploads go. */
export function isRepositoryChosen(project: Project): boolean {
  const byVariable = [variablesOf('twine'), variablesOf('uv')].some(({ name, url }) => name ?? url);
  return byVariable || readUvSettings(project, project.directory).indexNamed(undefined) !== undefined;
}

/** `pypi` or `testpypi`, which is also its audience in trusted publishing; nothing for another index. */
export function wellKnownName({ uploadUrl }: PythonRepository): string | undefined {
  return [...WELL_KNOWN].find(([, url]) => new URL(url).origin === new URL(uploadUrl).origin)?.[0];
}

/** The package's page, on PyPI and TestPyPI. */
export function pageOf({ indexUrl }: PythonRepository, name: string, version: string): string | undefined {
  const { origin, hostname } = new URL(indexUrl);
  return /^(test\.)?pypi\.org$/.test(hostname) ? `${origin}/project/${name}/${version}/` : undefined;
}

/** The tool's own, else the other's. Never some of each: one's password must not go to the other's URL. */
function variablesOf(tool: 'twine' | 'uv'): Variables {
  const read = (name: string): string | undefined => process.env[name] || undefined;
  const twine = {
    name: read('TWINE_REPOSITORY'),
    url: read('TWINE_REPOSITORY_URL'),
    username: read('TWINE_USERNAME'),
    password: read('TWINE_PASSWORD'),
  };
  const uv = {
    name: read('UV_PUBLISH_INDEX'),
    url: read('UV_PUBLISH_URL'),
    username: read('UV_PUBLISH_TOKEN') ? TOKEN_USERNAME : read('UV_PUBLISH_USERNAME'),
    password: read('UV_PUBLISH_TOKEN') ?? read('UV_PUBLISH_PASSWORD'),
  };
  return (tool === 'uv' ? [uv, twine] : [twine, uv]).find((set) => Object.values(set).some(Boolean)) ?? {};
}

function pypircSection(section: string | undefined): (key: string) => string | undefined {
  const file = section === undefined ? undefined : readTextFile(join(homedir(), '.pypirc'));
  return (key) => file && (findIniValue(file, section ?? '', key) ?? findIniValue(file, 'server-login', key))?.value;
}

function listedSections(): string[] {
  return pypircSection('distutils')('index-servers')?.split(/\s+/) ?? [...WELL_KNOWN.keys()];
}

function indexBeside(uploadUrl: string): string {
  return `${uploadUrl.replace('//upload.pypi.org/', '//pypi.org/').replace(/(\/legacy)?\/*$/, '')}/simple/`;
}
