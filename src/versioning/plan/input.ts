import type { Change } from '../../notes/change.ts';
import type { Problem } from '../../system/problem.ts';
import type { BumpRules } from '../bump.ts';
import type { DeclaredChanges } from '../declared-changes.ts';
import type { Package, VersionScheme } from '../package.ts';
import type { Target } from '../target.ts';
import type { VersionTag } from '../version-tags.ts';

export type VersionRequest = { exact: string; bump?: undefined } | { bump: string; exact?: undefined };

/** Why a package is released: to a given version, or by a bump. */
export type Reason = VersionRequest & { why: string };

export interface EarlierRelease extends VersionTag {
  /** `commit` is the one that set its version, as its tag is not in this branch's history or it has none. */
  tagIs?: 'elsewhere' | 'missing';
}

/** Where a project or a package stands. */
export interface Baseline {
  /** What a bump starts from: the version in its files, or its last release's where they hold none. */
  current: string | undefined;
  /** Highest version first. */
  releases: readonly EarlierRelease[];
  /** The next release, where the files hold one that has no tag and is on no registry. */
  pending?: string | undefined;
  /** It has never been released. `assumed` where its registry could not be asked. */
  isNew?: true | 'assumed' | undefined;
  /** Its files, tags and commits disagree, so no bump can be worked out. */
  conflict?: Problem | undefined;
}

/** What has happened to a project or a package since its last release. */
export interface Activity {
  changes: readonly Change[];
  /** Since the last stable release. */
  changesSinceStable: readonly Change[];
  hasUnreleasedNotes?: boolean | undefined;
  outsideCommits?: string[] | undefined;
}

/** What has a version of its own. */
export interface Versioned extends Baseline, Activity {
  /** Its tag, with `{version}` in it; missing where it gets none. */
  style: string | undefined;
  /** Those of the files that hold its version. */
  schemes: readonly VersionScheme[];
}

export interface PlacedPackage extends Package {
  scheme: VersionScheme | undefined;
  /** The folders of the packages inside its own. */
  nested: string[] | undefined;
}

export interface IndependentPackage extends PlacedPackage, Versioned {
  /** Packages with the same key always have the same version. */
  versionKey: string;
}

export interface Member extends PlacedPackage, Activity {
  isNew: boolean;
}

/** One version for a project, or for the `members` of a fixed or shared workspace. */
export interface VersionLine extends Versioned {
  workspace?: { mode: 'fixed' | 'shared'; members: readonly Member[] } | undefined;
  /** The workspace's published packages that have versions of their own. */
  apart?: readonly PlacedPackage[] | undefined;
}

export interface PlanSettings {
  preid?: string | undefined;
  /** From `--package`. */
  named: readonly string[];
  /** The request comes from a person who will be shown the plan. */
  isPicked?: boolean | undefined;
  bumps?: BumpRules | undefined;
  /** Change files, which take the place of commits. */
  declared?: DeclaredChanges | undefined;
}

/** All that the planner knows. Ignored packages are not in it. */
export type PlanInput = PlanSettings &
  ({ line: VersionLine; packages?: undefined } | { packages: readonly IndependentPackage[]; line?: undefined });

export interface VersionPlan {
  /** Empty where there is nothing to release. */
  targets: Target[];
  /** A few plain lines on why. */
  explanation: string[];
  warnings: string[];
}
