import { existsSync } from 'node:fs';
import type { CiJob, CiWorkflow } from '../../kit/pull-request.ts';
import type { RepositoryLocation } from '../server.ts';
import { type Ecosystem, type JobNeeds, jobNeeds } from './job-needs.ts';
import { freePath, HEADER, INSTALL_LINES, indent, inRepository } from './workflow-file.ts';

/** What differs between GitHub's Actions and Gitea's. */
interface ActionsJob {
  folder: string;
  runner: string;
  usesIdToken: boolean;
  steps: string[];
  script: string[];
  tokenVariable: string;
  secrets: string[];
}

const SECRETS: Record<Ecosystem, string> = {
  npm: 'NPM_TOKEN',
  pypi: 'UV_PUBLISH_TOKEN',
  cargo: 'CARGO_REGISTRY_TOKEN',
};
const NPM_LOGIN = `npm config set "$(npm config get registry | sed 's/^[a-z]*://'):_authToken" "$NPM_TOKEN"`;

export function githubWorkflow(job: CiJob): CiWorkflow {
  const needs = jobNeeds(job);
  const trusting = needs.uploads.filter((ecosystem) => ecosystem !== 'cargo');
  const workflow = actionsWorkflow(job, needs, {
    folder: '.github/workflows',
    runner: 'ubuntu-latest',
    usesIdToken: trusting.length > 0,
    steps: needs.builds.includes('pypi') ? ['- uses: astral-sh/setup-uv@v6'] : [],
    script: [
      "git config user.name 'github-actions[bot]'",
      "git config user.email '41898282+github-actions[bot]@users.noreply.github.com'",
    ],
    tokenVariable: 'GITHUB_TOKEN',
    secrets: needs.uploads.includes('cargo') ? [SECRETS.cargo] : [],
  });
  const setup = [
    'In Settings > Actions > General, turn on "Allow GitHub Actions to create and approve pull requests".',
    ...trusting.map((one) => `On ${one === 'npm' ? one : 'PyPI'}, add ${workflow.path} as a trusted publisher.`),
  ];
  return { ...workflow, setup: [...setup, ...workflow.setup] };
}

export function giteaWorkflow(job: CiJob, { hostname }: RepositoryLocation): CiWorkflow {
  const needs = jobNeeds(job);
  const isForgejo = /forgejo|^codeberg\.org$/.test(hostname) || existsSync(inRepository(job, '.forgejo'));
  // The server reads only the first of these that exists, so a new one would turn the others off.
  const folders = [...(isForgejo ? ['.forgejo/workflows'] : []), '.gitea/workflows', '.github/workflows'];
  const runner = isForgejo ? 'docker' : 'ubuntu-latest';
  const workflow = actionsWorkflow(job, needs, {
    folder: folders.find((folder) => existsSync(inRepository(job, folder))) ?? folders[0] ?? '',
    runner,
    usesIdToken: false,
    steps: [],
    script: [
      'git config user.name foundry',
      'git config user.email foundry@localhost',
      ...needs.builds.flatMap((ecosystem) => INSTALL_LINES[ecosystem]),
      ...(needs.uploads.includes('npm') ? [NPM_LOGIN] : []),
    ],
    tokenVariable: 'GITEA_TOKEN',
    secrets: needs.uploads.map((ecosystem) => SECRETS[ecosystem]),
  });
  return { ...workflow, setup: [`Turn Actions on, with a runner that has the label ${runner}.`, ...workflow.setup] };
}

function actionsWorkflow(job: CiJob, needs: JobNeeds, actions: ActionsJob): CiWorkflow {
  const name = `release${needs.fileSuffix}`;
  const lines = [
    HEADER,
    `name: Release${needs.fileSuffix.replace('-', ' ')}`,
    'on:',
    '  push:',
    `    branches: [${JSON.stringify(job.branch.replace(/[+!]/g, '\\$&'))}]`,
    `concurrency: ${name}-${expression('github.ref')}`,
    'jobs:',
    '  release:',
    `    runs-on: ${actions.runner}`,
    '    permissions:',
    '      contents: write # the release branch, the tags and the release',
    '      pull-requests: write',
    ...(actions.usesIdToken ? ['      id-token: write # trusted publishing'] : []),
    '    steps:',
    '      - uses: actions/checkout@v4',
    '        with: { fetch-depth: 0 }',
    '      - uses: actions/setup-node@v4',
    '        with: { node-version: 24 }',
    ...indent(6, actions.steps),
    '      - run: |',
    ...indent(10, [...actions.script, ...needs.install, needs.release]),
    '        env:',
    `          ${actions.tokenVariable}: ${expression('github.token')}`,
    ...actions.secrets.map((secret) => `          ${secret}: ${expression(`secrets.${secret}`)}`),
  ];
  return {
    path: freePath(job, `${actions.folder}/${name}.yml`, `${actions.folder}/foundry-${name}.yml`),
    text: `${lines.join('\n')}\n`,
    setup: actions.secrets.map((secret) => `Add the secret ${secret}.`),
  };
}

function expression(name: string): string {
  return `\${{ ${name} }}`;
}
