// Loads the parts of the executable's bundle. Node's own loader would spend a third of a release on finding and
// compiling them, so the build leaves V8's compiled form beside each. Any other V8 compiles the source.
const { existsSync, readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const COMPILED = `v8-${process.versions.v8}-${process.arch}`;

function compilePart(filename, cachedData) {
  const source = readFileSync(filename, 'utf8');
  return new Script(`(function(module,exports,require,importModule,__filename){${source}\n})`, {
    filename,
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
      const script = compilePart(filename, isCompiled ? readFileSync(`${folder}/${COMPILED}/${name}.bin`) : undefined);
      script.runInThisContext()(part, part.exports, load, (specifier) => import(specifier), filename);
    }
    return modules.get(name).exports;
  };
  return load(`./${entry}`);
}

module.exports = { COMPILED, compilePart, runParts };
