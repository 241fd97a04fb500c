// Loads the parts of the executable's bundle. Node's own loader would spend a third of a release on finding and
// compiling them, so the build leaves V8's compiled form beside each. Any other V8 compiles the source.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const COMPILED = `v8-${process.versions.v8}-${process.arch}`;

function compilePart(folder, name, cachedData) {
  const source = readFileSync(`${folder}/${name}`, 'utf8');
  return new Script(`(function(module,exports,require,importModule,__filename){${source}\n})`, {
    // The name is saved with the compiled form, which must not carry the builder's folders to other machines.
    filename: `foundry:${name}`,
    cachedData,
  });
}

/** Runs the part `entry` in `folder`, and gives its exports. */
function runParts(folder, entry) {
  const modules = new Map();
  const isCompiled = existsSync(`${folder}/${COMPILED}`);
  const load = (name) => {
    if (!name.startsWith('./')) return require(name);
    if (!modules.has(name)) {
      const filename = folder + name.slice(1);
      const part = { exports: {} };
      modules.set(name, part);
      const compiled = isCompiled ? readFileSync(`${folder}/${COMPILED}/${name}.bin`) : undefined;
      const script = compilePart(folder, name, compiled);
      script.runInThisContext()(part, part.exports, load, (specifier) => import(specifier), filename);
    }
    return modules.get(name).exports;
  };
  return load(`./${entry}`);
}

module.exports = { COMPILED, compilePart, runParts };
