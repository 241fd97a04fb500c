import type { StepIo } from '../../engine/events.ts';
import type { StepContext } from '../../engine/step.ts';
import type { WorkContext } from '../../plugins/kit/plugin.ts';
import type { Io } from '../project/io.ts';
import type { Commands } from './commands.ts';
import { answerVariables } from './variables.ts';

/** Adds to the engine's context what a plugin's step can do. */
export function workContext(
  context: StepContext,
  commands: Commands,
  { emit, terminal }: Io,
  release: Pick<WorkContext, 'notes' | 'variables' | 'artifacts' | 'checksums'>,
): WorkContext {
  return {
    ...context,
    ...release,
    hasTerminal: terminal.includes('stdin') && terminal.includes('stdout'),
    run: (command, options) => commands.run(command, options),
    announce: (text) => emit({ type: 'command', text }),
    variables: async () => ({ ...(await release.variables()), ...answerVariables(context.answers) }),
  };
}

export function stepIoOf({ signal, emit, ask }: Io): StepIo {
  return { signal, emit, ask: async (question) => ask?.(question) };
}
