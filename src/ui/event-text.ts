import type { ReleaseEvent } from '../release/project/events.ts';
import { briefChecksText, checksText } from './checks-text.ts';
import { duration, hang } from './layout.ts';
import { outcomeText } from './outcome-text.ts';
import { alreadyComplete, briefPreviewText, plannedText, previewText, runningStep, stepHeading } from './plan-text.ts';
import type { Look } from './screen.ts';

export interface DisplayState {
  elapsedMs: number;
  /** Several steps began as one, so each result needs its mark. */
  together: boolean;
  /** A person is watching, and has not asked for more. */
  isBrief: boolean;
  /** Its users know its lines, and their scripts look for them. */
  isFoundry4: boolean;
}

/** The lines that tell of an event. */
export function eventText(
  event: ReleaseEvent,
  look: Look,
  { elapsedMs, together, isBrief, isFoundry4 }: DisplayState,
): string[] {
  const { dim, green, yellow } = look.paint;
  // A script's step that only prints or computes has no title, and is not announced.
  if ('title' in event && !event.title) return [];
  switch (event.type) {
    case 'detected':
      return [hang('', `There is no config here. Detected: ${event.releaseCommands.join(', ')}.`, look), ''];
    case 'planned':
      return plannedText(event, look);
    case 'checked':
      return event.checks.length > 0 ? [...(isBrief ? briefChecksText : checksText)(event.checks, look), ''] : [];
    case 'configured': {
      const values = { FOUNDRY_VERSION: event.version, FOUNDRY_MESSAGE: event.message };
      const shown = isBrief && !isFoundry4 ? [] : Object.entries(values);
      return shown.map(([name, value]) => dim(`Configuring steps with ${name}: ${value}`));
    }
    case 'preview':
      return (isBrief && event.isBrief ? briefPreviewText : previewText)(event.steps, look);
    case 'command':
      return isBrief && !isFoundry4 && event.text.startsWith('git ') ? [] : [dim(`  $ ${event.text}`)];
    case 'note':
      return [hang('  ', event.text, look)];
    case 'warning':
      return [hang(`${yellow('Warning:')} `, event.text, look)];
    case 'step-started':
      return [stepHeading(event, look), ...(event.line ? [runningStep(event.line)] : [])];
    case 'step-done': {
      const said = [together && `${event.mark}:`, event.summary, dim(`(${duration(event.ms)})`)];
      return [hang(`  ${green(look.live ? '✔' : 'done')} `, said.filter(Boolean).join(' '), look)];
    }
    case 'step-already-done': {
      const said = ['already done', event.summary].filter(Boolean).join(': ');
      if (event.line) return [stepHeading(event, look), alreadyComplete(event.line)];
      if (isBrief) return [stepHeading({ ...event, title: dim(said) }, look)];
      return [stepHeading(event, look), hang('  ', dim(said), look)];
    }
    case 'step-skipped':
      return [stepHeading(event, look), dim(`  skipped: ${event.summary}`)];
    case 'ended':
      return outcomeText(event, elapsedMs, look);
    default:
      return [];
  }
}
