import { count } from '../../system/words.ts';
import { isDevelopmentVersion } from '../package-kinds.ts';
import type { Target } from '../target.ts';
import { compareVersions, isPrerelease, parseVersion } from '../version.ts';
import { isStable } from '../version-tags.ts';
import { NOT_RELEASED_YET, since } from './explain.ts';
import type { PlanSettings, VersionLine, VersionPlan, VersionRequest } from './input.ts';
import { askedOfLine, type Call, callOf } from './line-call.ts';
import { changedMembers, describeMembers, leftBehindWarnings, releasedMembers } from './line-members.ts';
import { acceptTyped, prereleaseName, raiseVersion } from './next-version.ts';
import { announceFirst, keepsRanges, lowerVersionWarnings, versionFields } from './targets.ts';

interface Decision {
  /** Missing where there is nothing to release. */
  version?: string | undefined;
  why?: string | undefined;
  explanation: string[];
  warnings?: string[];
}

/** Plans the one version of a project, or of a fixed or shared workspace. */
export function planLine(line: VersionLine, request: VersionRequest, settings: PlanSettings): VersionPlan {
  const { version, why, explanation, warnings = [] } = decide(line, request, settings);
  if (version === undefined) return { targets: [], explanation, warnings };
  const members = releasedMembers(line, version, request, settings);
  if (members?.length === 0 && line.workspace?.mode === 'shared') {
    const lines = [
      `No package has changed ${since(line.releases[0]?.name)}.`,
      'To release one anyway, name it with --package.',
    ];
    return { targets: [], explanation: lines, warnings };
  }
  const described = members && describeMembers(members, version);
  const target: Target = {
    directory: '.',
    ...versionFields(line, version),
    why,
    packages: described,
    keepsRanges: keepsRanges(line.current, version, settings.declared?.updateInternalDependencies),
    changeFiles: askedOfLine(line, settings, members)?.files,
  };
  const firsts = members
    ? members.filter(({ isNew, isPrivate }) => isNew && !isPrivate).map(({ name }) => `${name}@${version}`)
    : [version].filter(() => target.isFirstRelease);
  return {
    targets: [target],
    explanation: [...explanation, ...announceFirst(firsts)],
    warnings: [
      ...warnings,
      ...lowerVersionWarnings(line, version),
      ...leftBehindWarnings(line, members ?? [], version),
    ],
  };
}

function decide(line: VersionLine, { exact, bump }: VersionRequest, settings: PlanSettings): Decision {
  if (exact !== undefined) return { version: acceptTyped(line, exact), explanation: [] };
  if (bump !== 'auto') {
    return {
      version: raiseVersion(line, bump, settings),
      why: bump,
      explanation: [],
      warnings: dateWarnings(line, bump),
    };
  }
  if (line.conflict) throw line.conflict;
  const call = callOf(line, settings);
  const { pending, current, releases } = line;
  if (pending !== undefined && prereleaseName(settings) === undefined && !(call && settings.declared && !line.isNew)) {
    const explanation = [`The files hold ${current}, which is not released, so that is the next release.`];
    return { version: pending, why: NOT_RELEASED_YET, explanation, warnings: tooLowWarnings(line, call) };
  }
  const level = call?.level ?? (isDevelopmentVersion(current, releases) && pending ? 'patch' : undefined);
  if (!level) return { explanation: explainNothing(line, settings) };
  const version = raiseVersion(line, level, settings);
  return { version, why: call?.why, explanation: call?.explanation ?? [], warnings: dateWarnings(line, level) };
}

function tooLowWarnings(line: VersionLine, call: Call | undefined): string[] {
  const stable = line.releases.find(isStable)?.version.text;
  if (!call || !stable || !line.pending || isPrerelease(line.pending) || /\b0\d/.test(stable)) return [];
  const called = raiseVersion(line, call.level, { named: [] }, stable);
  return compareVersions(called, line.pending) > 0
    ? [`The files hold ${line.current}, but the commits call for ${called}: ${call.why}.`]
    : [];
}

function dateWarnings({ current }: VersionLine, bump: string): string[] {
  const isDate = (parseVersion(current)?.numbers[0] ?? 0) >= 1990;
  return isDate && /major|minor/.test(bump)
    ? [
        `${current} looks like a date, and a bump does not look at the calendar. To follow it, give the version exactly.`,
      ]
    : [];
}

function explainNothing(line: VersionLine, settings: PlanSettings): string[] {
  const anyway = 'To release anyway, name a bump, such as `patch`.';
  if (settings.declared) return ['No change file calls for a release.', anyway];
  const last = since(line.releases[0]?.name);
  const { changes } = changedMembers(line, settings) ?? line;
  const toStable = isPrerelease(line.current ?? '')
    ? ['To make this prerelease stable, name a bump, such as `patch`.']
    : [];
  if (changes.length === 0) return [`There are no changes ${last}.`, ...toStable];
  const kinds = settings.bumps ? 'Nothing that calls for a bump' : 'No feat, fix, perf, revert or breaking change';
  return [`${kinds} is among the ${count(changes.length, 'commit')} ${last}.`, anyway];
}
