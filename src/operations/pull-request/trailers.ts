import { createHash } from 'node:crypto';
import type { Target } from '../../versioning/target.ts';

/** What a release commit on the release branch says about itself, so that any later run can publish it. */
export interface Proposal {
  targets: ProposedTarget[];
  /** The release branch. */
  branch: string;
  /** The commit that it was made on. */
  base: string;
  /** Branches that hold people's commits which no longer applied. */
  kept: string[];
}

export type ProposedTarget = Pick<Target, 'name' | 'version'> & { tag: string };

export const BRANCH_TRAILER = 'Foundry-Branch';

// A squash may quote the message: indented, or as an item of a list.
const TRAILER = /^[ \t*]*Foundry-(Release|Kept|Branch|Base): (\S+)(?: (\S+))?[ \t]*\r?$/gm;
const DIGEST = /^Foundry-Digest: (\w+)\s*$/m;
const SKIPS_CI = / ?(\[(?:skip ci|ci skip|no ci|skip actions|actions skip)\]|\*\*\*NO_CI\*\*\*)/gi;

/** The commit's message. Its digest later shows whether someone has amended the commit. */
export function messageWithTrailers(message: string, { targets, kept, branch, base }: Proposal, tree: string): string {
  const trailers = [
    ...targets.map((target) => `Foundry-Release: ${[...new Set([labelOf(target), target.tag])].join(' ')}`),
    ...kept.map((name) => `Foundry-Kept: ${name}`),
    `${BRANCH_TRAILER}: ${branch}`,
    `Foundry-Base: ${base}`,
  ];
  const text = `${withoutCiSkip(message)}\n\n${trailers.join('\n')}\n`;
  return `${text}Foundry-Digest: ${digestOf(text, tree)}\n`;
}

/** The merge has to start CI, or nothing would publish it. */
export function withoutCiSkip(message: string): string {
  return message.replace(SKIPS_CI, '').trim();
}

/** The proposals for this release branch that a message holds or quotes. */
export function readProposals(message: string, branch: string): Proposal[] {
  const proposals: Proposal[] = [];
  let current: Omit<Proposal, 'base'> = { targets: [], kept: [], branch: '' };
  for (const [, key, value = '', tag = value] of message.matchAll(TRAILER)) {
    const at = value.lastIndexOf('@');
    if (key === 'Release')
      current.targets.push({ name: at > 0 ? value.slice(0, at) : undefined, version: value.slice(at + 1), tag });
    else if (key === 'Kept') current.kept.push(value);
    else if (key === 'Branch') current.branch = value;
    else {
      const isValid = current.branch === branch && current.targets.length > 0 && /^[0-9a-f]{40,64}$/.test(value);
      if (isValid) proposals.push({ ...current, base: value });
      current = { targets: [], kept: [], branch: '' };
    }
  }
  return proposals;
}

/** Whether a commit still has the message and the tree that we gave it. */
export function isUnchanged({ message, tree }: { message: string; tree: string }): boolean {
  const found = DIGEST.exec(message);
  if (!found || message.slice(found.index + found[0].length).trim()) return false;
  return found[1] === digestOf(message.slice(0, found.index), tree);
}

export function proposedTargets(targets: readonly Target[]): ProposedTarget[] {
  return targets.flatMap(({ name, version, tag }) => (tag === undefined ? [] : [{ name, version, tag }]));
}

export function hasSameTargets(one: readonly ProposedTarget[], other: readonly ProposedTarget[]): boolean {
  const key = (targets: readonly ProposedTarget[]): string =>
    targets
      .map(({ name, version, tag }) => `${name} ${version} ${tag}`)
      .sort()
      .join('\n');
  return key(one) === key(other);
}

export function proposedVersion({ targets }: Proposal): string {
  return targets.map(labelOf).join(', ');
}

function labelOf({ name, version }: ProposedTarget): string {
  return name ? `${name}@${version}` : version;
}

function digestOf(text: string, tree: string): string {
  return createHash('sha256').update(`${tree}\n${text}`).digest('hex').slice(0, 16);
}
