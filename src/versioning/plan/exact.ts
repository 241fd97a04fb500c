import { Problem } from '../../system/problem.ts';
import { listSome } from '../../system/words.ts';
import { isProduct } from '../package-kinds.ts';
import { isPlainStyle } from '../version-tags.ts';
import type { IndependentPackage, Reason } from './input.ts';
import { acceptTyped } from './next-version.ts';

/** An exact version is for the one package that is named, or that has the project's plain tags. */
export function exactReasons(
  packages: readonly IndependentPackage[],
  exact: string,
  named: readonly string[],
): Map<IndependentPackage, Reason> {
  const main = packages.filter(({ style }) => style !== undefined && isPlainStyle(style));
  const products = packages.filter((one) => !one.isNew || isProduct(one));
  const chosen = named.length > 0 ? packages.filter(({ name }) => named.includes(name)) : main[0] ? main : products;
  const isOne = chosen.every(
    ({ versionKey, directory }) => versionKey === chosen[0]?.versionKey || directory === chosen[0]?.directory,
  );
  if (chosen.length === 0 || !isOne) {
    throw new Problem(`An exact version, ${exact}, needs exactly one package: each has a version of its own.`, {
      advice: `Name one with \`--package <name>\` (${listSome(products.map(({ name }) => name))}), or give a bump such as \`auto\`.`,
    });
  }
  return new Map(chosen.map((one) => [one, { exact: acceptTyped(one, exact), why: 'as asked' }]));
}
