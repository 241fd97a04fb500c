import { expect, test } from 'vitest';
import { detected } from '../../detect/released-project.ts';
import type { Files } from '../../support/sandbox.ts';
import { sandbox } from '../../support/testing.ts';

const crate = (name: string, more = '') => `[package]\nname = "${name}"\nversion = "1.0.0"\n${more}`;
const EXTENSION = '[lib]\ncrate-type = ["cdylib", "rlib"]\n[dependencies]\npyo3 = "0.25"\n';

test.for<[string, Files, unknown]>([
  ['a library', { 'Cargo.toml': crate('app') }, undefined],
  [
    'a library with optional bindings',
    { 'Cargo.toml': crate('app', EXTENSION.replace('"0.25"', '{ optional = true }')) },
    undefined,
  ],
  ['a tool', { 'Cargo.toml': crate('app', 'description = "A tool"'), 'src/main.rs': '' }, undefined],
  ['an application', { 'Cargo.toml': crate('app'), 'src/main.rs': '' }, false],
  ['an extension module', { 'Cargo.toml': crate('app', EXTENSION) }, false],
  [
    'a library beside its extension module',
    {
      'Cargo.toml': '[workspace]\nmembers = ["core", "py"]',
      'core/Cargo.toml': crate('core'),
      'py/Cargo.toml': crate('py', EXTENSION),
    },
    ['core'],
  ],
])('what is published of %s', async ([, files, publish]) => {
  expect((await detected(await sandbox(files), 'cargo')).map((entry) => entry.publish)).toEqual([publish]);
});
