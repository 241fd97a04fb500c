import { Problem } from '../../system/problem.ts';

const KINDS = new Map([
  ['alpha', 'a'],
  ['a', 'a'],
  ['beta', 'b'],
  ['b', 'b'],
  ['rc', 'rc'],
  ['c', 'rc'],
  ['pre', 'rc'],
  ['preview', 'rc'],
  ['dev', '.dev'],
]);
const SEMVER_NAMES: Record<string, string> = { a: 'alpha', b: 'beta', rc: 'rc', '.dev': 'dev' };

/** `1.2.0-beta.1` is `1.2.0b1`. */
export function toPep440(version: string): string {
  const [, core, word, number = '0'] = version.match(/^(\d+\.\d+\.\d+)(?:-([a-z]+)(?:\.?(\d+))?)?$/i) ?? [];
  if (core && word === undefined) return core;
  const kind = KINDS.get(word?.toLowerCase() ?? '');
  if (core && kind) return `${core}${kind}${Number(number)}`;
  throw new Problem(`${version} cannot be written as a Python version (PEP 440).`, {
    advice: 'Use a prerelease such as 1.2.0-alpha.1, -beta.1, -rc.1 or -dev.1 (`--preid beta`), and no +build part.',
  });
}

/** The SemVer spelling, if there is one. Two spellings of one Python version give the same. */
export function toSemver(version: string): string | undefined {
  const [, core, word, number = '0'] =
    version.match(/^v?(\d+(?:\.\d+){0,2})(?:\.0)*(?:[-_.]?([a-z]+)[-_.]?(\d+)?)?$/i) ?? [];
  if (core === undefined) return undefined;
  const release = [...core.split('.'), 0, 0].slice(0, 3).map(Number).join('.');
  if (word === undefined) return release;
  const name = SEMVER_NAMES[KINDS.get(word.toLowerCase()) ?? ''];
  return name && `${release}-${name}.${Number(number)}`;
}

/** PEP 503. */
export function normalName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** Whether a wheel or a source archive is of this version, however its name spells it. */
export function isFileOf(fileName: string, version: string): boolean {
  const spelled = fileName.endsWith('.whl')
    ? fileName.split('-')[1]
    : fileName.match(/-([^-]+?)\.(?:tar\.\w+|zip|tgz)$/)?.[1];
  return spelled !== undefined && toSemver(spelled) === toSemver(version);
}
