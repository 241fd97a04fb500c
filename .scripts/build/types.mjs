import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';

/** Writes the declarations that the public API reaches. They may name no library, since users get none of ours. */
export function writeTypes(root) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  // Checking is `npm run typecheck`'s job, and would triple the time of an install from git.
  const program = ts.createProgram(fileNames, { ...options, emitDeclarationOnly: true, noCheck: true });
  // A Set's loop also visits what is added on the way.
  const reached = new Set([join(root, 'src/index.ts')]);
  for (const source of reached) {
    const write = (path, text) => {
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (!fileName.startsWith('.')) throw new Error(`The public types reach ${fileName} through ${source}.`);
        reached.add(resolve(dirname(source), fileName));
      }
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text.replace(/(['"]\.\.?\/[^'"]+)\.ts(['"])/g, '$1.js$2'));
    };
    const { emitSkipped } = program.emit(program.getSourceFile(source), write);
    if (emitSkipped) throw new Error(`${source} gives no declarations. Run \`npm run typecheck\`.`);
  }
}
