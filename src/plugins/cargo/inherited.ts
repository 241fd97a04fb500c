import { decodeTextFile } from '../../edits/text-file.ts';
import { parseToml, tomlValue } from '../../edits/toml.ts';
import { pathFrom } from '../../system/paths.ts';
import type { Project, SharedFile } from '../kit/plugin.ts';
import type { Crate, Workspace } from './workspace.ts';

/** A changed entry of the workspace's manifest changes what the crates that inherit it publish. */
export function inheritedEntries(project: Project, { root, members }: Workspace): SharedFile {
  const entriesIn = (text: string): ((keys: readonly string[]) => string) => {
    const document = parseToml(decodeTextFile(root.file.path, Buffer.from(text)));
    return (keys) => JSON.stringify(tomlValue(document, 'workspace', ...keys));
  };
  return {
    file: pathFrom(project.directory, root.file.path),
    affected(before, after) {
      const [was, is] = [entriesIn(before), entriesIn(after)];
      return members.flatMap((crate) =>
        inheritedKeys(crate).some((keys) => was(keys) !== is(keys)) ? crate.name : [],
      );
    },
  };
}

/** The version, and the siblings, are the planner's own matter. */
function inheritedKeys({ manifest, dependencies }: Crate): string[][] {
  const fields = Object.keys(tomlValue(manifest, 'package') ?? {}).filter(
    (key) => key !== 'version' && tomlValue(manifest, 'package', key, 'workspace') === true,
  );
  const outside = dependencies.filter(
    ({ isInherited, isDevelopment, directory }) => isInherited && !isDevelopment && !directory,
  );
  return [...fields.map((key) => ['package', key]), ...outside.map(({ key }) => ['dependencies', key])];
}
