import { Problem } from '../problem.ts';

type Variables = Readonly<Record<string, string | undefined>>;

const SH_VARIABLE = /\$(FOUNDRY_\w+)|\$\{(FOUNDRY_\w+)\}/g;
const SH_EXPANSION = /\$\{[#!]?FOUNDRY_[^}]*\}?/;
const CMD_VARIABLE = /%(FOUNDRY_\w+)%/gi;
const CALLS_SH = /\b(ba|z|da)?sh(\.exe)?"?\s+-\w*c\s/;

/**
 * A shell line as cmd must get it. cmd would leave `$FOUNDRY_VERSION` as it stands, so that becomes
 * `%FOUNDRY_VERSION%`, unless the line hands its text to sh. Throws where cmd would run a variable's text as code.
 */
export function lineForCmd(line: string, variables: Variables): string {
  const translated = CALLS_SH.test(line) ? line : withCmdVariables(line, variables);
  return translated.replace(CMD_VARIABLE, (reference, name: string, offset: number) => {
    const value = variables[name.toUpperCase()];
    // To cmd an empty variable is not set, and a reference to it stays in the line.
    if (value === '') return '';
    const isQuoted = translated.slice(0, offset).split('"').length % 2 === 0;
    const special = value?.match(/["\r\n]/)?.[0] ?? (isQuoted ? undefined : value?.match(/[&|<>^]/)?.[0]);
    if (special) throw unsafeValue(line, name, special);
    return reference;
  });
}

function withCmdVariables(line: string, variables: Variables): string {
  const translated = line.replace(SH_VARIABLE, (_whole, bare?: string, braced?: string) => {
    const name = bare ?? braced ?? '';
    return (variables[name] ?? process.env[name]) === undefined ? '' : `%${name}%`;
  });
  const expansion = translated.match(SH_EXPANSION)?.[0];
  if (!expansion) return translated;
  throw new Problem(`\`${line}\` uses ${expansion}, which Windows' shell, cmd, cannot expand.`, {
    advice: 'Move that part into a script, which can read the variable from its environment.',
  });
}

function unsafeValue(line: string, name: string, special: string): Problem {
  const what = /[\r\n]/.test(special) ? 'a line break' : `the character ${special}`;
  return new Problem(`${name} holds ${what}, which cmd would read as part of the line \`${line}\`.`, {
    advice: /["\r\n]/.test(special)
      ? `Have a script read ${name} from its environment, and take it out of the line.`
      : `Put it in double quotes: "%${name}%".`,
  });
}
