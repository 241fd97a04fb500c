import type { CiJob, CiWorkflow } from '../../kit/pull-request.ts';
import { type Ecosystem, jobNeeds } from './job-needs.ts';
import { freePath, HEADER, INSTALL_LINES, indent } from './workflow-file.ts';

const MAIN_FILE = '.gitlab-ci.yml';
const ID_TOKENS: Record<Ecosystem, string[]> = {
  npm: ["NPM_ID_TOKEN: { aud: 'npm:registry.npmjs.org' }", 'SIGSTORE_ID_TOKEN: { aud: sigstore }'],
  pypi: ['PYPI_ID_TOKEN: { aud: pypi }'],
  cargo: [],
};
const SETUP: Record<Ecosystem, string> = {
  npm: `On npm, add ${MAIN_FILE} as a trusted publisher.`,
  pypi: `On PyPI, add ${MAIN_FILE} as a trusted publisher.`,
  cargo: 'Add the masked, protected variable CARGO_REGISTRY_TOKEN.',
};

export function gitlabWorkflow(job: CiJob): CiWorkflow {
  const needs = jobNeeds(job);
  const name = `foundry-release${needs.fileSuffix}`;
  const ownFile = `.gitlab/ci/${name}.yml`;
  const path = needs.fileSuffix ? ownFile : freePath(job, MAIN_FILE, ownFile);
  const idTokens = needs.uploads.flatMap((ecosystem) => ID_TOKENS[ecosystem]);
  const script = [
    'git config user.name "$GITLAB_USER_NAME"',
    'git config user.email "$GITLAB_USER_EMAIL"',
    'git remote set-url origin "$CI_SERVER_PROTOCOL://oauth2:$GITLAB_TOKEN@$CI_SERVER_FQDN/$CI_PROJECT_PATH.git"',
    ...needs.builds.flatMap((ecosystem) => INSTALL_LINES[ecosystem]),
    ...needs.install,
    needs.release,
  ];
  const lines = [
    HEADER,
    `${name}:`,
    // Every pipeline has `.post`, whatever stages it names, but none runs with that stage alone.
    `  stage: ${path === MAIN_FILE ? 'deploy' : '.post'}`,
    '  image: node:24',
    `  resource_group: ${name}-$CI_COMMIT_REF_SLUG`,
    '  rules:',
    `    - if: ${JSON.stringify(`$CI_COMMIT_BRANCH == '${job.branch}'`)}`,
    '  variables:',
    '    GIT_DEPTH: 0',
    ...(idTokens.length > 0 ? ['  id_tokens: # trusted publishing', ...indent(4, idTokens)] : []),
    '  script:',
    '    - |',
    ...indent(6, script),
  ];
  const setup = [
    ...(path === MAIN_FILE ? [] : [`In ${MAIN_FILE}, add \`- local: ${path}\` under \`include:\`.`]),
    "Add the masked, protected variable GITLAB_TOKEN: a project access token with the Developer role and the `api` and `write_repository` scopes. A job's own token cannot make merge requests.",
    ...needs.uploads.map((ecosystem) => SETUP[ecosystem]),
  ];
  return { path, text: `${lines.join('\n')}\n`, setup };
}
