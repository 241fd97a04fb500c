import { listCommands } from '../../operations/commands.ts';
import { loadProject } from '../../operations/session.ts';

/** The marks as a plan has them. It takes longer than reading the config, but only a plugin knows its own steps. */
export async function plannedMarks(cwd: string, config: string | undefined): Promise<string[]> {
  const { commands } = await listCommands(await loadProject({ cwd, config }), { all: false });
  return commands.flatMap(({ steps }) => steps.map(({ mark }) => mark));
}
