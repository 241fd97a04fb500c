import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Detection } from '../kit/plugin.ts';
import { findMembers } from './workspace/members.ts';
import { readWorkspace } from './workspace/workspace.ts';

export const npmDetection: Detection = {
  async detect({ directory }) {
    const members = await findMembers(directory);
    if (!members?.some((member) => member !== directory)) {
      return existsSync(join(directory, 'package.json')) ? {} : undefined;
    }
    const published = (await readWorkspace(directory)).members.filter(({ isPrivate }) => !isPrivate);
    // A library whose only workspaces are its examples and its site.
    if (published.length === 0 && existsSync(join(directory, 'package.json'))) return {};
    return { workspaces: new Set(published.map(({ version }) => version)).size > 1 ? 'independent' : 'fixed' };
  },
};
