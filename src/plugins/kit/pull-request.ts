import type { Project } from './project.ts';
import type { WorkContext } from './steps.ts';

/** How a plugin for a forge takes part in `release --pr` and `init --ci`. */
export interface PullRequestSource<Options> {
  /** The forge that the project's remote is on, if it is this plugin's. `options` is missing where it has no entry. */
  remoteForge?(options: Options | undefined, project: Project): Promise<RemoteForge | undefined>;
}

export interface RemoteForge {
  requestName: 'pull request' | 'merge request';
  /** The page on which a person opens a request. */
  newRequestUrl(branches: RequestBranches): string;
  /** Throws where there is no token that could make a request. It sends nothing. */
  pullRequests(branches: RequestBranches, context: RequestContext): Promise<PullRequests>;
  ciWorkflow(job: CiJob): CiWorkflow;
}

export type RequestBranches = { head: string; base: string };

export type RequestContext = Pick<WorkContext, 'signal' | 'announce' | 'warn'>;

/** The requests from one branch into another of the same repository. A fork's branch of that name is not among them. */
export interface PullRequests {
  /** Oldest first. */
  findOpen(): Promise<PullRequest[]>;
  findLastMerged(): Promise<MergedPullRequest | undefined>;
  /** Throws where one is open already. */
  create(text: PullRequestText): Promise<PullRequest>;
  update(request: PullRequest, text: PullRequestText): Promise<void>;
  close(request: PullRequest): Promise<void>;
}

/** The forge cuts the end off a text that is too long. */
export type PullRequestText = { title: string; body: string };

export interface PullRequest {
  number: number;
  url: string;
  body: string;
}

export interface MergedPullRequest extends PullRequest {
  /** The commit that the merge moved the base branch to. */
  mergedAs: string;
  /** The messages of its own commits, which a squash leaves out of the base branch. */
  commitMessages: string[];
}

/** A job that runs foundry on every push to a branch. */
export interface CiJob {
  project: Project;
  branch: string;
  /** What to run, after the word `foundry`. */
  args: string;
  /** The version of foundry to run where the project does not depend on it. */
  foundryVersion: string;
  entries: readonly { type: string; options: unknown }[];
}

export interface CiWorkflow {
  /** From the repository's root. No such file exists yet, unless it is this workflow. */
  path: string;
  text: string;
  /** What a person still has to set up, as sentences. */
  setup: string[];
}
