import type { Phase } from '../config/phases.ts';
import type { Plugin } from './kit/plugin.ts';

export interface BuiltIn {
  summary: string;
  /** The phases in which it can have steps. Completion reads this, so that it loads no plugin. */
  phases: readonly (Phase | 'pack')[];
  /** A path in the project whose existence shows that it may have work there. */
  sign?: string;
  load(): Promise<{ plugin: Plugin }>;
}

const EDITS: Phase[] = ['update-files'];
const UPLOADS: BuiltIn['phases'] = ['update-files', 'pack', 'publish'];
const FORGE: Phase[] = ['publish'];

/** Every built-in release command, in the order that `init` lists them. */
export const BUILT_INS: Readonly<Record<string, BuiltIn>> = {
  changesets: {
    summary: 'takes bumps and notes from .changeset/*.md',
    phases: EDITS,
    sign: '.changeset',
    load: () => import('./changesets/index.ts'),
  },
  changelog: {
    summary: 'adds the release notes to a changelog',
    phases: EDITS,
    load: () => import('./changelog/index.ts'),
  },
  files: {
    summary: 'sets the version in any file',
    phases: EDITS,
    load: () => import('./files/index.ts'),
  },
  git: {
    summary: 'commits, tags and pushes',
    phases: ['commit', 'publish'],
    load: () => import('./git/index.ts'),
  },
  cargo: {
    summary: 'bumps and publishes crates',
    phases: UPLOADS,
    load: () => import('./cargo/index.ts'),
  },
  pypi: {
    summary: 'bumps, builds and uploads a Python package',
    phases: UPLOADS,
    load: () => import('./pypi/index.ts'),
  },
  npm: {
    summary: 'bumps and publishes with npm, pnpm, Yarn or Bun',
    phases: UPLOADS,
    load: () => import('./npm/index.ts'),
  },
  bower: {
    summary: 'bumps and registers a Bower package',
    phases: ['update-files', 'register'],
    load: () => import('./bower/index.ts'),
  },
  component: {
    summary: 'bumps component.json',
    phases: EDITS,
    load: () => import('./component/index.ts'),
  },
  github: {
    summary: 'makes a GitHub release',
    phases: FORGE,
    load: () => import('./forge/github.ts'),
  },
  gitlab: {
    summary: 'makes a GitLab release',
    phases: FORGE,
    load: () => import('./forge/gitlab.ts'),
  },
  gitea: {
    summary: 'makes a Gitea or Forgejo release',
    phases: FORGE,
    load: () => import('./forge/gitea.ts'),
  },
  prompt: {
    summary: 'asks a question between two steps',
    phases: [],
    load: () => import('./prompt/index.ts'),
  },
  customCommand: {
    summary: 'runs shell lines',
    phases: [],
    load: () => import('./shell/custom-command.ts'),
  },
  releaseCommand: {
    summary: 'runs an executable that speaks protocol 2.0.0',
    phases: [],
    load: () => import('./shell/release-command.ts'),
  },
  plugin: {
    summary: 'runs a plugin that is made with definePlugin',
    phases: [],
    load: () => import('./external/index.ts'),
  },
};
