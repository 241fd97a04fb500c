import { findExecutable } from '../../system/find-executable.ts';
import { Problem } from '../../system/problem.ts';
import { withRetries } from '../../system/retry.ts';
import { canAskUser } from '../../system/terminal.ts';
import type { Finding } from '../kit/plugin.ts';
import { jsonOf, lookUp } from '../kit/registry-lookup.ts';
import { isAtLeast } from '../kit/tool-version.ts';
import type { PypiContext } from './context.ts';
import { type PythonRepository, TOKEN_USERNAME, wellKnownName } from './repository.ts';
import { probe } from './tools.ts';
import { readUvSettings } from './uv-settings.ts';

/** GitHub Actions sets it for `id-token: write`. */
const GITHUB_VARIABLE = 'ACTIONS_ID_TOKEN_REQUEST_URL';
/** GitLab's `id_tokens`, which both tools look for as `<AUDIENCE>_ID_TOKEN`. */
const GITLAB_VARIABLES = ['PYPI_ID_TOKEN', 'TESTPYPI_ID_TOKEN'];
const LOWEST_FOR_TRUSTED_PUBLISHING = {
  twine: { github: '6.1.0', gitlab: '6.1.0' },
  uv: { github: '0.4.16', gitlab: '0.8.18' },
};

/** An index has no way to try a password but an upload, so this can only see that there is one. */
export async function requireLogin(pypiContext: PypiContext): Promise<Finding> {
  const { tools, repository, directory } = pypiContext;
  const { password, uploadUrl, section } = repository();
  if (password || new URL(uploadUrl).password) return undefined;
  const hasIdentity = [GITHUB_VARIABLE, ...GITLAB_VARIABLES].some((name) => process.env[name]);
  const obstacle = hasIdentity ? await whyNoTrustedPublishing(pypiContext) : undefined;
  if (hasIdentity && !obstacle) return 'by trusted publishing, at the upload';
  const stored = tools.storedLogin(repository());
  if (findExecutable(stored.file, directory) && (await probe(stored, directory)).exitCode === 0)
    return `kept by ${stored.file}`;
  if (canAskUser()) return { warning: `there is no token for ${uploadUrl}, so ${tools.name} will ask for one` };
  const variable = tools.name === 'uv' ? 'UV_PUBLISH_TOKEN' : 'TWINE_PASSWORD';
  throw new Problem(
    `There is no token for ${uploadUrl}${obstacle ? `, and trusted publishing cannot work: ${obstacle}` : ''}.`,
    {
      advice: `Set ${variable}${section ? `, or \`password\` in [${section}] of ~/.pypirc` : ''}.`,
    },
  );
}

/** By twine/auth.py, and by check_trusted_publishing in uv's uv-publish crate. */
async function whyNoTrustedPublishing({
  tools,
  repository,
  installedTool,
  project,
  directory,
}: PypiContext): Promise<string | undefined> {
  const platform = process.env[GITHUB_VARIABLE] ? 'github' : 'gitlab';
  const [tool, lowest] = [await installedTool(), LOWEST_FOR_TRUSTED_PUBLISHING[tools.name][platform]];
  if (!isAtLeast(tool, lowest)) return `it needs ${tool.name} ${lowest} or later, and this is ${tool.version}`;
  const audience = wellKnownName(repository());
  if (tools.name === 'twine') {
    const { username = TOKEN_USERNAME } = repository();
    if (!audience) return 'twine does it only for PyPI and TestPyPI';
    if (username !== TOKEN_USERNAME) return `twine does not try it for the user name ${username}`;
  } else {
    if (process.env.UV_PUBLISH_USERNAME) return 'uv does not try it while UV_PUBLISH_USERNAME is set';
    if (readUvSettings(project, directory).trustedPublishing === 'never')
      return 'uv\'s `trusted-publishing` is "never"';
  }
  // GitHub's variable may be there for npm's sake. GitLab's is there for a Python index, by its very name.
  if (platform === 'github')
    return audience || (await namesAudience(repository())) ? undefined : 'the index does not offer it';
  const variable = `${audience?.toUpperCase()}_ID_TOKEN`;
  return audience && !process.env[variable] ? `the job has no ${variable}` : undefined;
}

async function namesAudience({ uploadUrl }: PythonRepository): Promise<boolean> {
  const url = new URL('/_/oidc/audience', uploadUrl).href;
  const answer = await withRetries(() => lookUp(url)).catch(() => undefined);
  return answer?.headers['content-type']?.includes('json') === true && typeof jsonOf(answer, url).audience === 'string';
}
