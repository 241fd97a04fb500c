import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { COMPILED, compilePart } from '../../bin/parts.cjs';

/** Saves V8's compiled form of each part of a bundle, for bin/parts.cjs to load. */
export function precompile(folder) {
  const names = readdirSync(folder);
  // Inner functions too. V8 takes a compiled form only under the flags that it was saved with, so the flag is put back.
  setFlagsFromString('--no-lazy');
  const scripts = names.map((name) => compilePart(folder, name));
  setFlagsFromString('--lazy');
  mkdirSync(join(folder, COMPILED));
  for (const [index, name] of names.entries())
    writeFileSync(join(folder, COMPILED, `${name}.bin`), scripts[index].createCachedData());
}
