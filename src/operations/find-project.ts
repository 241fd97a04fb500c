import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findConfig } from '../config/find.ts';
import { journalPath } from '../engine/journal.ts';
import { openRepository, type Repository } from '../git/repository.ts';
import { stateFolder } from '../release/journal/folder.ts';
import { loadConfig } from '../release/project/loaded-config.ts';
import { projectOf } from '../release/project/loaded-project.ts';
import { readFileIfPresent } from '../system/atomic-file.ts';
import { describeCommand } from '../system/command.ts';
import { foldersUpFrom, isWithin, pathFrom } from '../system/paths.ts';
import { Problem } from '../system/problem.ts';

const MANIFEST =
  /^(pyproject\.toml|setup\.(py|cfg)|Cargo\.toml|go\.mod|pom\.xml|build\.gradle(\.kts)?|mix\.exs|pubspec\.yaml|Chart\.yaml|Package\.swift|(composer|bower|component|jsr)\.json|deno\.jsonc?|VERSION|version\.txt|.+\.(gemspec|csproj|podspec|cabal))$/;

/** The folder that a command acts on: this one, or else the project above it in the repository. */
export async function findProjectFolder(directory: string, repository: Repository | undefined): Promise<string> {
  if (!repository?.prefix || existsSync(journalPath(stateFolder(directory, repository)))) return directory;
  const folders = foldersUpFrom(directory).filter((folder) => isWithin(repository.root, folder));
  let nearest: string | undefined;
  for (const folder of folders) {
    if (await hasConfig(folder)) {
      if (nearest) await refuseMember(nearest, folder, directory);
      return nearest ?? folder;
    }
    nearest ??= hasManifest(folder) ? folder : undefined;
  }
  return nearest ?? repository.root;
}

/** A broken config counts: loading it will say what is wrong. */
async function hasConfig(folder: string): Promise<boolean> {
  return (await findConfig(folder).catch(() => 'broken')) !== undefined;
}

function hasManifest(folder: string): boolean {
  // A package.json with no more than a "type" only tells Node how to load the files beside it.
  const isPackage = /"(name|version|workspaces)"/.test(
    readFileIfPresent(join(folder, 'package.json'))?.toString().replaceAll('\0', '') ?? '',
  );
  return isPackage || readdirSync(folder).some((name) => MANIFEST.test(name));
}

/** A package that the config above releases must not be released a second way. */
async function refuseMember(member: string, root: string, from: string): Promise<void> {
  const config = await loadConfig(root, undefined).catch(() => undefined);
  const project = projectOf(root, await openRepository(root));
  const folder = pathFrom(root, member);
  for (const { plugin, options } of config?.entries ?? []) {
    const set = await plugin.packages?.(options, project).catch(() => undefined);
    const found = set?.packages.find(({ directory }) => directory === folder);
    const files = found ? [] : ((await plugin.currentVersions?.(options, project).catch(() => undefined)) ?? []);
    if (!found && !files.some(({ file }) => join(root, file, '..') === member)) continue;
    const narrowed = found && set?.mode !== 'fixed' ? ['--package', found.name] : [];
    const command = describeCommand({ file: 'foundry', args: ['-C', pathFrom(from, root), 'release', ...narrowed] });
    throw new Problem(
      `${found?.name ?? folder} is a member of the workspace that ${pathFrom(from, config?.file?.path ?? root)} releases.`,
      {
        advice: `Run foundry there, as in \`${command}\`.`,
      },
    );
  }
}
