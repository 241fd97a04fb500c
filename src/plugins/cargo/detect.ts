import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { tomlList, tomlValue } from '../../edits/toml.ts';
import { MODE_FROM_TAGS } from '../kit/detection.ts';
import { readProjectFile } from '../kit/detection-files.ts';
import type { Detection } from '../kit/plugin.ts';
import { type Crate, isPublishable, readWorkspace } from './workspace.ts';

const BINDINGS = ['pyo3', 'napi', 'neon', 'magnus', 'rustler', 'ext-php-rs'];
const LINKABLE = ['lib', 'rlib', 'dylib', 'proc-macro'];

export const cargoDetection: Detection = {
  alsoEdits: ['Cargo.lock'],
  async detect({ directory }) {
    const crates = existsSync(join(directory, 'Cargo.toml')) ? readWorkspace(directory, undefined).chosen : [];
    if (crates.length === 0) return undefined;
    const isMaturin = /build-backend\s*=\s*["']maturin/.test(readProjectFile(directory, 'pyproject.toml')?.text ?? '');
    const publishable = crates.filter(isPublishable);
    const reasons = publishable.map((crate) => whyNotForRegistry(crate, isMaturin && crate.directory === directory));
    const others = publishable.filter((_, index) => !reasons[index]);
    const reason = reasons.find(Boolean);
    return {
      ...(crates.length > 1 && { workspaces: MODE_FROM_TAGS }),
      ...(reason && { '//publish': reason, publish: others.length > 0 && others.map(({ name }) => name) }),
    };
  },
};

/** Why a crate that forgot `publish = false` is still not meant for a registry. */
function whyNotForRegistry(
  { name, directory, manifest, registries }: Crate,
  isBuiltByMaturin: boolean,
): string | undefined {
  if (registries) return undefined;
  const uses = (crate: string): boolean => tomlValue(manifest, 'dependencies', crate) !== undefined;
  const kinds = [...tomlList(manifest, 'lib', 'crate-type'), ...tomlList(manifest, 'lib', 'crate_type')];
  const isRequired = (crate: string): boolean =>
    uses(crate) && tomlValue(manifest, 'dependencies', crate, 'optional') !== true;
  const isExtension =
    kinds.includes('cdylib') && (BINDINGS.some(isRequired) || !kinds.some((kind) => LINKABLE.includes(kind)));
  if (isExtension || (isBuiltByMaturin && kinds.length === 0 && isRequired('pyo3')))
    return `${name} is an extension module`;
  // crates.io takes no crate without a description, so a program that has none was never meant for it.
  const isProgram = existsSync(join(directory, 'src/main.rs')) && !existsSync(join(directory, 'src/lib.rs'));
  const isUndescribed = isProgram && tomlValue(manifest, 'package', 'description') === undefined;
  return isUndescribed || tomlValue(manifest, 'build-dependencies', 'tauri-build')
    ? `${name} is an application`
    : undefined;
}
