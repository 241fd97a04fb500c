import { readProjectFile } from '../plugins/kit/detection-files.ts';
import { versionInLine } from '../plugins/kit/detection-templates.ts';
import type { Findings, VersionLines } from '../plugins/kit/plugin.ts';
import { groupBy } from '../versioning/package-kinds.ts';
import { isSameVersion } from '../versioning/version.ts';

/**
 * The last releases show only some packages of a workspace. What they changed in one holds for each sibling that has
 * the same line, with its own version, in the same file.
 */
export function findSiblingLines(
  directory: string,
  learned: readonly VersionLines[],
  workspace: Findings['workspace'],
): VersionLines[] {
  if (!workspace) return [];
  const examples = learned.flatMap((lines) => {
    const owner = workspace.packages.findLast((each) => lines.path.startsWith(`${each.directory}/`));
    const isOwn = owner && (lines.package ?? owner.name) === owner.name && lines.template.includes('{version}');
    return isOwn ? { lines, name: owner.name, file: lines.path.slice(owner.directory.length) } : [];
  });
  const forms = groupBy(examples, ({ file, lines, name }) => `${file} ${lines.template.replaceAll(name, '')}`);
  return [...forms.values()].flatMap(([example]) =>
    workspace.packages.flatMap(({ name, version, directory: folder }): VersionLines[] => {
      const path = `${folder}${example?.file}`;
      if (!example || folder === '.') return [];
      const templates = [...new Set([example.lines.template.replaceAll(example.name, name), example.lines.template])];
      if (learned.some((lines) => lines.path === path && templates.includes(lines.template))) return [];
      const lines = readProjectFile(directory, path)?.text.split(/\r?\n/) ?? [];
      const [template = ''] = templates;
      const numbers = lines.flatMap((line, index) =>
        version && line.includes(version) && isSameVersion(versionInLine(template, line), version) ? index + 1 : [],
      );
      if (numbers.length === 0 || numbers.length > example.lines.numbers.length) return [];
      return [{ ...example.lines, path, template, numbers, version, package: example.lines.package && name }];
    }),
  );
}
