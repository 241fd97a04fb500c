import { listCommands } from '../../operations/commands.ts';
import { loadProject } from '../../operations/session.ts';
import { listingText } from '../../ui/report-text.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  const { loaded, flags } = invocation;
  return invocation.report(
    async () => listCommands(await loadProject(loaded), { all: flags.all ?? false }),
    listingText,
  );
}
