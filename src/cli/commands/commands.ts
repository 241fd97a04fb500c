import { listCommands } from '../../release/listing.ts';
import { openSite } from '../../release/site.ts';
import { listingText } from '../../ui/report-text.ts';
import type { Invocation } from '../invocation.ts';

export function run(invocation: Invocation): Promise<number> {
  const { site, flags } = invocation;
  return invocation.report(async () => listCommands(await openSite(site), { all: flags.all ?? false }), listingText);
}
