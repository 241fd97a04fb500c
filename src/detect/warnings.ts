import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { BUILT_INS, type BuiltIn } from '../plugins/built-ins.ts';
import { readProjectFile } from '../plugins/kit/detection-files.ts';
import type { Check, Finding, Release } from '../plugins/kit/plugin.ts';
import { loadPlugin } from '../release/project/loaded-config.ts';
import type { LoadedProject } from '../release/project/loaded-project.ts';
import { findScripts } from './findings.ts';
import { goMajorChecks } from './go-major.ts';
import { warnOfLinesLeftBehind } from './left-behind.ts';
import { describeLeftOutUploads } from './uploads.ts';

/** Checks that only warn: of what the project usually does in a release, and this one would leave undone. */
export function habitChecks(loaded: LoadedProject, release: Release): Check[] {
  const { project, config } = loaded;
  const checks = [...goMajorChecks(project, release), ...leftOutChecks(loaded)];
  if (project.repository?.head) {
    // A broken file fails the check of its own entry.
    const run = (): Promise<Finding> => warnOfLinesLeftBehind(loaded, release).catch(() => undefined);
    checks.push({ title: 'no version line is left behind', run });
  }
  if (config.file && config.entries.some(({ plugin }) => plugin.scripts)) {
    checks.push({ title: "the project's own scripts run", run: () => warnOfScripts(loaded) });
  }
  const uploads = config.file ? [] : describeLeftOutUploads(config.entries.map(({ type, raw }) => ({ ...raw, type })));
  for (const text of uploads) {
    const warning = `${text}. To change that, run \`foundry init\` and remove "publish" from that entry`;
    checks.push({ title: 'every package is uploaded', run: async () => ({ warning }) });
  }
  if (!config.file && project.repository?.shallow) {
    const warning =
      'This clone is shallow, so earlier releases could not show what a release changes. Run `git fetch --unshallow --tags`, or commit a config from `foundry init`';
    checks.push({ title: 'the earlier releases are at hand', run: async () => ({ warning }) });
  }
  return checks;
}

async function warnOfScripts({ project, config }: LoadedProject): Promise<Finding> {
  // A config that is code may run a script from a function, and a comment may say why one is left out.
  const isWholeFile = config.file && basename(config.file.path) !== 'package.json';
  const source =
    config.file && isWholeFile ? readProjectFile(dirname(config.file.path), basename(config.file.path))?.text : '';
  const text = [
    source,
    ...config.listed.flatMap(({ raw }) => Object.values(raw).filter((value) => typeof value === 'string')),
  ].join('\n');
  const scripts = await findScripts(project, config.entries);
  const left = scripts.filter((script) => !config.leaveOut?.includes(script.name) && !script.isRunBy(text));
  if (left.length === 0) return undefined;
  const names = [...new Set(left.map(({ name }) => name))];
  const entries = left.map(({ key, line }) => `{ "type": "customCommand", "${key}": ${JSON.stringify(line)} }`);
  return {
    warning: `The config leaves out the project's ${names.length > 1 ? 'scripts' : 'script'} ${names.join(', ')}. Add ${entries.join(', ')}, or set "leaveOut": ${JSON.stringify(names)}`,
  };
}

function leftOutChecks({ project, config }: LoadedProject): Check[] {
  return Object.entries<BuiltIn & { sign?: string }>(BUILT_INS)
    .filter(([type]) => !config.entries.some((entry) => entry.type === type) && !config.leaveOut?.includes(type))
    .filter(([, { sign }]) => sign !== undefined && existsSync(join(project.directory, sign)))
    .map(([type]) => ({
      title: `nothing is waiting for "${type}"`,
      async run() {
        const warning = await (await loadPlugin(type)).warnIfLeftOut?.(project);
        return warning === undefined ? undefined : { warning };
      },
    }));
}
