import { isRecord } from '../system/json.ts';
import { Problem } from '../system/problem.ts';
import { problemAt } from './broken-file.ts';
import type { FileEdit } from './file-edit.ts';
import { findJsonStrings, parseJson, replaceJsonString } from './json.ts';
import { editText, readTextFile } from './text-file.ts';

/** A JSON file that describes a package, such as bower.json. */
export interface JsonManifest {
  fields: Record<string, unknown>;
  version: string | undefined;
  /** Changes nothing where it has no version. */
  withVersion(version: string): FileEdit;
}

export function readJsonManifest(path: string): JsonManifest {
  const file = readTextFile(path);
  if (!file) throw new Problem(`${path} does not exist.`, { advice: 'Set `directory` to the folder that holds it.' });
  const fields = parseJson(file);
  if (!isRecord(fields)) throw problemAt(file, 0, 'expected an object');
  const found = findJsonStrings(file, (keys) => keys.length === 1 && keys[0] === 'version');
  if (found.length === 0 && fields.version !== undefined) {
    throw problemAt(file, file.text.indexOf('"version"'), 'the version is not a string', 'Put it in quotes.');
  }
  return {
    fields,
    version: found[0]?.value,
    withVersion: (version) =>
      editText(
        file,
        found.map((one) => replaceJsonString(one, version)),
      ),
  };
}
