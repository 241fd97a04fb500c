import type { Question } from '../../../engine/step.ts';
import { Problem } from '../../../system/problem.ts';
import { bumpVersion, type Suggestion } from '../../../versioning/bump.ts';
import { describeSuggestion } from './explain.ts';
import type { VersionInput } from './input.ts';
import { noVersionGiven, readVersionRequest, type VersionRequest } from './request.ts';

const BUMPS = ['patch', 'minor', 'major', 'prerelease'];
const OTHER = 'other';

/** Asks for a project's version, showing what each bump gives. */
export async function pickVersion(
  input: VersionInput,
  current: string,
  suggestion: Suggestion | undefined,
): Promise<VersionRequest> {
  const { preid } = input.request;
  const hint = (bump: string): string =>
    bumpVersion(current, bump, preid) +
    (bump === suggestion?.level ? `, suggested: ${describeSuggestion(suggestion)}` : '');
  const picked = await askFor(input, {
    kind: 'select',
    message: `Which version comes after ${current}?`,
    choices: [...BUMPS, OTHER],
    hints: { ...Object.fromEntries(BUMPS.map((bump) => [bump, hint(bump)])), [OTHER]: 'type a version' },
    default: suggestion?.level ?? 'patch',
  });
  if (picked !== OTHER) return { bump: picked };
  for (;;) {
    const typed = (await askFor(input, { kind: 'text', message: 'Which version?' })).trim();
    try {
      return await readVersionRequest(typed === 'auto' ? (suggestion?.level ?? 'patch') : typed, undefined);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      input.warn(error.message);
    }
  }
}

/** Asks how the changed packages of a workspace are bumped. */
export function pickBump(input: VersionInput): Promise<string> {
  return askFor(input, {
    kind: 'select',
    message: 'How far are the changed packages bumped?',
    choices: ['auto', ...BUMPS],
    hints: { auto: 'suggested: each by its own commits, as above' },
    default: 'auto',
  });
}

async function askFor({ ask }: VersionInput, question: Omit<Question, 'name'>): Promise<string> {
  const answer = await ask?.({ name: 'version', ...question });
  if (answer === undefined) throw noVersionGiven();
  return String(answer);
}
