import type { Question } from '../../../engine/step.ts';
import { Problem } from '../../../system/problem.ts';
import { count } from '../../../system/words.ts';
import { listCommits, since } from '../../../versioning/plan/explain.ts';
import type { PlanInput, VersionLine, VersionPlan, VersionRequest } from '../../../versioning/plan/input.ts';
import { callOf } from '../../../versioning/plan/line-call.ts';
import { changedMembers } from '../../../versioning/plan/line-members.ts';
import { planVersions } from '../../../versioning/plan/plan-versions.ts';
import type { Target } from '../../../versioning/target.ts';
import { isPrerelease, parseVersion } from '../../../versioning/version.ts';
import type { VersionInput } from './input.ts';
import { checkPreid, noVersionGiven, readVersionRequest } from './request.ts';

const BUMPS = ['patch', 'minor', 'major', 'prerelease'];
const CURRENT = 'current';
const OTHER = 'other';
const SHOWN_PACKAGES = 3;

type Choice = Pick<Question, 'message' | 'default'> & { hints: Record<string, string> };

/** Asks for the version, showing what each choice gives, and plans it. */
export async function pickAndPlan(input: VersionInput, facts: PlanInput): Promise<VersionPlan> {
  const usualName = facts.preid ?? nameInUse(facts) ?? 'beta';
  const plan = (request: VersionRequest, preid = facts.preid): VersionPlan =>
    planVersions({ ...facts, preid, isPicked: true }, request);
  const outcomes = BUMPS.flatMap((bump): [string, string][] => {
    const gives = orProblem(() => plan({ bump }, bump === 'prerelease' ? usualName : undefined));
    return gives instanceof Problem || gives.targets.length === 0 ? [] : [[bump, summary(gives.targets)]];
  });
  const numbers = Object.fromEntries(outcomes);
  if (!facts.line && outcomes.length === 0) return plan({ bump: 'patch' });
  const choice = facts.line
    ? lineChoice(input, facts, facts.line, numbers)
    : packageChoice(input, plan({ bump: 'auto' }), numbers);
  const picked = await askFor(input, { kind: 'select', ...choice, choices: Object.keys(choice.hints) });
  if (picked === CURRENT) return plan({ exact: facts.line?.pending ?? '' });
  if (picked === OTHER) {
    return askUntilValid(input, { kind: 'text', message: 'Which version?' }, (typed) =>
      plan(readVersionRequest(typed, undefined)),
    );
  }
  if (picked !== 'prerelease' || facts.preid !== undefined) return plan({ bump: picked });
  const question = {
    name: 'preid',
    kind: 'text',
    message: "What is the prerelease's name?",
    default: usualName,
  } as const;
  return askUntilValid(input, question, (typed) => {
    checkPreid(typed || usualName);
    return plan({ bump: picked }, typed || usualName);
  });
}

function lineChoice(input: VersionInput, facts: PlanInput, line: VersionLine, numbers: Record<string, string>): Choice {
  const { current = '0.0.0', pending, releases, conflict } = line;
  const { changes } = changedMembers(line, facts) ?? line;
  const heading = `${count(changes.length, 'commit')} ${since(releases[0]?.name)}${changes.length > 0 ? ':' : '.'}`;
  if (input.project.repository && !facts.declared) input.note([heading, ...listCommits(changes, 12)].join('\n'));
  if (conflict) input.warn(conflict.message);
  const call = pending === undefined ? callOf(line, facts) : undefined;
  const hints = {
    ...(pending && { [CURRENT]: `${pending}, not released yet` }),
    ...numbers,
    [OTHER]: 'type a version',
  };
  const suggested = call && numbers[call.level] && { [call.level]: `${numbers[call.level]}, suggested: ${call.why}` };
  return {
    message: pending === undefined ? `Which version comes after ${current}?` : 'Which version is released?',
    hints: { ...hints, ...suggested },
    default: suggested ? call.level : Object.keys(hints)[0],
  };
}

function packageChoice(input: VersionInput, { targets }: VersionPlan, numbers: Record<string, string>): Choice {
  const describe = ({ name, previousVersion, version, why }: Target): string =>
    `${name} ${previousVersion ? `${previousVersion} to ` : ''}${version}: ${why}`;
  if (targets.length > 0) input.note(targets.map(describe).join('\n'));
  const hints = { ...(targets.length > 0 && { auto: `${summary(targets)}, suggested` }), ...numbers };
  return { message: 'How far are the changed packages bumped?', hints, default: Object.keys(hints)[0] };
}

function summary(targets: readonly Target[]): string {
  const shown = targets.slice(0, targets.length > SHOWN_PACKAGES ? SHOWN_PACKAGES - 1 : undefined);
  const text = shown.map(({ name, version }) => (name ? `${name}@${version}` : version)).join(', ');
  return shown.length < targets.length ? `${text} and ${targets.length - shown.length} more` : text;
}

/** The name of the prerelease that is under way. */
function nameInUse({ line, packages }: PlanInput): string | undefined {
  const underWay = (line ? [line] : packages).find(({ current = '', pending }) => isPrerelease(current) && !pending);
  const [word] = parseVersion(underWay?.current)?.prerelease ?? [];
  return typeof word === 'string' ? word : undefined;
}

async function askUntilValid(
  input: VersionInput,
  question: Omit<Question, 'name'>,
  plan: (typed: string) => VersionPlan,
): Promise<VersionPlan> {
  for (let last: string | undefined; ; ) {
    const typed = (await askFor(input, question)).trim();
    const result = orProblem(() => plan(typed));
    if (!(result instanceof Problem)) return result;
    // A program that answers would go on giving the same answer.
    if (typed === last) throw result;
    last = typed;
    input.warn(result.message);
  }
}

function orProblem(plan: () => VersionPlan): VersionPlan | Problem {
  try {
    return plan();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

async function askFor({ ask }: VersionInput, question: Omit<Question, 'name'>): Promise<string> {
  const answer = await ask?.({ name: 'version', ...question });
  if (answer === undefined) throw noVersionGiven();
  return String(answer);
}
