import type { Question } from '../../engine/step.ts';
import { bumpVersion, type Suggestion } from '../../history/bump.ts';
import { Problem } from '../../system/problem.ts';
import type { Choosing } from './choice.ts';
import { describeSuggestion } from './explain.ts';
import { noVersionGiven, readWish, type Wish } from './request.ts';

const BUMPS = ['patch', 'minor', 'major', 'prerelease'];
const OTHER = 'other';

/** Asks for a project's version, showing what each bump gives. */
export async function pickVersion(
  choosing: Choosing,
  current: string,
  suggestion: Suggestion | undefined,
): Promise<Wish> {
  const { preid } = choosing.request;
  const hint = (bump: string): string =>
    bumpVersion(current, bump, preid) +
    (bump === suggestion?.level ? `, suggested: ${describeSuggestion(suggestion)}` : '');
  const picked = await askFor(choosing, {
    kind: 'select',
    message: `Which version comes after ${current}?`,
    choices: [...BUMPS, OTHER],
    hints: { ...Object.fromEntries(BUMPS.map((bump) => [bump, hint(bump)])), [OTHER]: 'type a version' },
    default: suggestion?.level ?? 'patch',
  });
  if (picked !== OTHER) return { bump: picked };
  for (;;) {
    const typed = (await askFor(choosing, { kind: 'text', message: 'Which version?' })).trim();
    try {
      return await readWish(typed === 'auto' ? (suggestion?.level ?? 'patch') : typed, undefined);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      choosing.warn(error.message);
    }
  }
}

/** Asks how the changed packages of a workspace are bumped. */
export function pickBump(choosing: Choosing): Promise<string> {
  return askFor(choosing, {
    kind: 'select',
    message: 'How far are the changed packages bumped?',
    choices: ['auto', ...BUMPS],
    hints: { auto: 'suggested: each by its own commits, as above' },
    default: 'auto',
  });
}

async function askFor({ ask }: Choosing, question: Omit<Question, 'name'>): Promise<string> {
  const answer = await ask?.({ name: 'version', ...question });
  if (answer === undefined) throw noVersionGiven();
  return String(answer);
}
