import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { isDependency, libraryEntries, root } from './manifest.mjs';

/** Writes the declarations that the public API reaches. They may name only Node and foundry's dependencies. */
export function writeTypes() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  // Checking is `npm run typecheck`'s job, and would triple the time of an install from git.
  const program = ts.createProgram(fileNames, { ...options, emitDeclarationOnly: true, noCheck: true });
  const entries = libraryEntries.map((entry) => join(root, entry));
  // A Set's loop also visits what is added on the way.
  const reached = new Set(entries);
  for (const source of reached) {
    const write = (path, text) => {
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) reached.add(resolve(dirname(source), fileName));
        else if (!fileName.startsWith('node:') && !isDependency(fileName))
          throw new Error(`The public types reach ${fileName} through ${source}.`);
      }
      mkdirSync(dirname(path), { recursive: true });
      // The plugin types name Buffer, and a project need not have Node's types of its own.
      const header = entries.includes(source) ? '/// <reference types="node" />\n' : '';
      writeFileSync(path, header + text.replace(/(['"]\.\.?\/[^'"]+)\.ts(['"])/g, '$1.js$2'));
    };
    const { emitSkipped } = program.emit(program.getSourceFile(source), write);
    if (emitSkipped) throw new Error(`${source} gives no declarations. Run \`npm run typecheck\`.`);
  }
}
