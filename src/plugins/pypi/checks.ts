import { findExecutable } from '../../system/find-executable.ts';
import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import { canAskUser } from '../../system/terminal.ts';
import { listSome } from '../../system/words.ts';
import type { Check, Finding, Target } from '../kit/plugin.ts';
import type { PypiContext } from './context.ts';
import { requirePythonProject } from './python-project.ts';
import { listFiles } from './simple-index.ts';
import { probe, requireInstalled } from './tools.ts';
import { findVersionSource } from './version-source.ts';

// GitHub Actions with `id-token: write`, and GitLab's `id_tokens`.
const IDENTITY_VARIABLES = ['ACTIONS_ID_TOKEN_REQUEST_URL', 'PYPI_ID_TOKEN', 'TESTPYPI_ID_TOKEN'];

export function sourceCheck(directory: string, versionFile: string | undefined, { tag }: Target): Check {
  return {
    title: 'the Python build will get the version',
    async run() {
      const { kind } = findVersionSource(requirePythonProject(directory), versionFile);
      if (kind === 'files') return undefined;
      if (kind === 'cargo') return 'from Cargo.toml, which the `cargo` release command sets';
      if (tag !== undefined) return `from the tag ${tag}`;
      throw new Problem('The Python version comes from tags, and this release makes none.', {
        advice: 'Let the `git` release command tag it.',
      });
    },
  };
}

export function uploadChecks(pypiContext: () => PypiContext): Check[] {
  const check = (
    title: string,
    run: (pypiContext: PypiContext) => Promise<Finding>,
    scope?: Check['scope'],
  ): Check => ({
    title,
    phase: 'publish',
    scope,
    run: async () => (pypiContext().python.whyPrivate ? 'not needed: the package is private' : run(pypiContext())),
  });
  return [
    check('the Python build and upload tools are installed', hasTools),
    check('a login for the Python index', hasLogin),
    check('the version is free on the Python index', isFree, 'unreleased'),
  ];
}

async function hasTools({ tools, python, folder }: PypiContext): Promise<Finding> {
  requireInstalled(tools, python.directory);
  await tools.build(folder);
  return tools.name === 'uv' ? 'uv' : 'build and twine';
}

/** An index has no way to try a password but an upload, so this can only see that there is one. */
async function hasLogin({ tools, repository, python: { directory } }: PypiContext): Promise<Finding> {
  const { password, uploadUrl, section } = repository();
  if (password || new URL(uploadUrl).password) return undefined;
  if (IDENTITY_VARIABLES.some((name) => process.env[name])) return 'by trusted publishing, at the upload';
  const stored = tools.storedLogin(repository());
  if (findExecutable(stored.file, directory) && (await probe(stored, directory)).exitCode === 0)
    return `kept by ${stored.file}`;
  if (canAskUser()) return { warning: `there is no token for ${uploadUrl}, so ${tools.name} will ask for one` };
  const variable = tools.name === 'uv' ? 'UV_PUBLISH_TOKEN' : 'TWINE_PASSWORD';
  throw new Problem(`There is no token for ${uploadUrl}.`, {
    advice: `Set ${variable}${section ? `, or \`password\` in [${section}] of ~/.pypirc` : ''}.`,
  });
}

async function isFree({ repository, python: { name }, version }: PypiContext): Promise<Finding> {
  if (name === undefined) return { warning: 'setup.py works the name out, so the index is asked after the build' };
  const listed = await withRetries(() => listFiles(repository(), name, version));
  if (listed.length === 0) return undefined;
  throw new Problem(
    `${name} ${version} is already on ${repository().indexUrl}: ${listSome(listed.map((file) => file.name))}.`,
    {
      advice: 'Release another version.',
    },
  );
}
