import type { CheckResult } from '../release/project/events.ts';
import { count } from '../system/words.ts';
import { hang } from './layout.ts';
import type { Look } from './screen.ts';

const STATES = {
  passed: { symbol: '✔', word: 'ok     ', colour: 'green' },
  warned: { symbol: '!', word: 'warning', colour: 'yellow' },
  failed: { symbol: '✖', word: 'failed ', colour: 'red' },
  'left-out': { symbol: '-', word: 'not run', colour: 'dim' },
} as const;

/** For a person: one line for all that passed, and each warning and problem once. */
export function briefChecksText(checks: readonly CheckResult[], look: Look): string[] {
  const passed = checks.filter(({ state }) => state === 'passed').length;
  const others = checks.flatMap(({ title, state, detail = title, advice }) => {
    if (state === 'passed') return [];
    const text = state === 'left-out' ? `${title}: ${detail}` : [detail, advice].filter(Boolean).join('\n');
    return hang(leadOf(state, look), text, look);
  });
  return [...(passed > 0 ? [`${leadOf('passed', look)}${count(passed, 'check')} passed`] : []), ...new Set(others)];
}

/** For a log: every check by name. One cause can fail several, and is spelled out once. */
export function checksText(checks: readonly CheckResult[], look: Look): string[] {
  return checks.map((check) => {
    const first = checks.find(({ state, detail }) => state === 'failed' && detail === check.detail);
    const repeats = check.state === 'failed' && first !== check && first?.advice === check.advice;
    return checkText(repeats ? { ...check, detail: `As for "${first?.title}".`, advice: undefined } : check, look);
  });
}

function checkText({ title, state, detail, advice }: CheckResult, look: Look): string {
  const lead = leadOf(state, look);
  if (state === 'failed')
    return hang(lead, [look.paint.bold(`check "${title}":`), detail, advice].filter(Boolean).join('\n'), look);
  // A title says what holds when the check passes, which a warning would contradict.
  if (state === 'warned') return hang(lead, detail ?? title, look);
  return hang(lead, detail ? `${title}: ${look.paint.dim(detail)}` : title, look);
}

function leadOf(state: CheckResult['state'], look: Look): string {
  const { symbol, word, colour } = STATES[state];
  return `  ${look.paint[colour](look.live ? symbol : word)} `;
}
