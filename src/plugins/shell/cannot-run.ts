import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { quoteWord } from '../../system/command.ts';
import { searchFolders } from '../../system/find-executable.ts';
import { withSuggestion } from '../../system/nearest.ts';
import { Problem } from '../../system/problem.ts';

/** Why a shell would not start this release command, with the advice for that cause. */
export function cannotRun(command: string, directory: string, builtIns: readonly string[]): Problem {
  const subject = `The release command "${command}"`;
  const isPath = /[\\/]/.test(command);
  const candidates = isPath ? [command] : searchFolders(directory).map((folder) => resolve(folder, command));
  const file = candidates.find((path) => isFile(resolve(directory, path)));
  if (file !== undefined) {
    return new Problem(`${subject} is not executable.`, {
      advice:
        process.platform === 'win32'
          ? `Put the program that runs it in front, as in "python ${command}".`
          : `Run \`chmod +x ${quoteWord(file)}\`, and commit the change if git tracks the file.`,
    });
  }
  if (isPath) {
    return new Problem(`${subject} was not found: there is no file ${resolve(directory, command)}.`, {
      advice: "Fix its path, which starts at the project's folder.",
    });
  }
  if (isFile(resolve(directory, command))) {
    return new Problem(`${subject} was not found in node_modules/.bin or on your PATH.`, {
      advice: `For the file in the project's folder, write "./${command}".`,
    });
  }
  return new Problem(withSuggestion(`${subject} was not found.`, command, builtIns), {
    advice: 'Install it in node_modules or on your PATH. `foundry commands --all` lists what is here.',
  });
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
