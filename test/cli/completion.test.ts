import { describe, expect, onTestFinished, test } from 'vitest';
import { candidatesFor } from '../../src/cli/completion/candidates.ts';
import { splitLine } from '../../src/cli/completion/words.ts';
import { exits, needsTool, sandbox, until } from '../support/testing.ts';

const PROJECT = {
  '.foundryrc': {
    releaseCommands: [
      { type: 'customCommand', mark: 'build', updateFiles: 'true' },
      'git',
      { type: 'prompt', mark: 'channel', phase: 'publish', message: 'Where?', choices: ['staging', 'live site'] },
      'npm',
    ],
  },
  'web site/.foundryrc.yml': 'releaseCommands: [./deploy]',
  'other.json': '{ broken',
};

test('the words before the cursor decide what is offered', async () => {
  const box = await sandbox(PROJECT);
  const offers = async (line: string) => {
    const found = await candidatesFor(['-C', box.project, ...splitLine(line)]);
    return typeof found === 'string' ? found : found.map(({ word }) => word).join(' ');
  };
  expect(await offers('re')).toBe('release resume');
  expect(await offers('--ver')).toBe('--verbose --version');
  expect(await offers('--json release -m "a b" m')).toBe('minor major');
  expect(await offers('release minor ')).toBe('');
  expect(await offers('release --f')).toBe('--from');
  expect(await offers('resume --f')).toBe('--force');
  expect(await offers('release --otp ')).toBe('');
  expect(await offers('constructor ')).toBe('');
  expect(await offers('completion ')).toBe('bash zsh fish');
  expect(await offers('resume pub')).toBe('publish publish:git publish:channel publish:npm');
  expect(await offers('release --until pa')).toBe('pack pack:npm');
  expect(await offers('release --until=update-files:')).toBe('--until=update-files:build --until=update-files:npm');
  expect(await offers('resume --answer ')).toBe('channel=');
  expect(await offers('resume --answer=channel=s')).toBe('--answer=channel=staging');
  expect(await offers(`-C '${box.path('web site')}' resume --skip reg`)).toBe('register register:deploy');
  expect(await offers('resume --config other.json ')).toBe('update-files commit register publish');
});

test("foundry 4's script gets bare words, cut as its shell needs them", async () => {
  const box = await sandbox(PROJECT);
  const ask = async (line: string, words: string[], point = line.length) => {
    const env = { COMP_LINE: line, COMP_POINT: `${point}`, COMP_CWORD: `${words.length - 1}` };
    return (await exits(0, box.foundry(['completion', '--', ...words], { env }))).stdout;
  };
  expect(await ask('foundry rel 1.2.0', ['foundry', 'rel'], 'foundry rel'.length)).toBe('release\n');
  expect(await ask('foundry resume commit:', ['foundry', 'resume', 'commit:'])).toBe('commit:git\n');
  expect(await ask('foundry resume commit:', ['foundry', 'resume', 'commit', ':'])).toBe('git\n');
});

test("with no shell named the user's own is meant, and an unknown one is refused", async () => {
  const box = await sandbox();
  expect((await exits(0, box.foundry('completion', { env: { SHELL: '/bin/zsh' } }))).stdout).toMatch(/^#compdef/);
  expect(await exits(2, box.foundry('completion tcsh'))).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('bash, zsh, fish'),
  });
});

const SET_UP = {
  bash: { '../home/.bashrc': 'eval "$(foundry completion bash)"; PS1="ready> "' },
  zsh: {
    '../home/.zshrc': 'autoload -U compinit; compinit -uD; bindkey -e; eval "$(foundry completion zsh)"; PS1="ready> "',
  },
  fish: {
    '../home/.config/fish/config.fish': 'foundry completion fish | source; function fish_prompt; echo "ready> "; end',
    // Without these folders, fish starts by reading every manual page.
    '../home/.local/share/fish/generated_completions/.keep': '',
    '../home/.cache/fish/generated_completions/.keep': '',
  },
};
const TABS = [
  ['rel\tmin\t--dr\t', 'release|minor|--dry-run'],
  ['resume publish:n\t--skip commit:\t--until=publish:g\t', 'resume|publish:npm|--skip|commit:git|--until=publish:git'],
  ['resume --answer ch\tl\t', 'resume|--answer|channel=live site'],
  ['--config oth\tstat\t', '--config|other.json|status'],
  ['-C we\t resume publish:d\t', '-C|web site|resume|publish:deploy'],
] as const;

describe.for(['bash', 'zsh', 'fish'] as const)('in %s', (shell) => {
  test('Tab completes subcommands, flags, bump names, marks, answers and paths', async (context) => {
    const [tmuxPath, shellPath] = [needsTool(context, 'tmux'), needsTool(context, shell)];
    const box = await sandbox({
      ...PROJECT,
      ...SET_UP[shell],
      '../home/.zshenv': 'unsetopt global_rcs',
      '../bin/record': '#!/bin/sh\nshift; IFS="|"; echo "$*" > ../draft; mv ../draft ../line',
    });
    const tmux = (...args: string[]) => box.run(tmuxPath, ['-S', box.path('../tmux'), '-f', '/dev/null', ...args]);
    onTestFinished(async () => void (await tmux('kill-server')));
    await exits(0, tmux('new-session', '-d', '-x', '160', shellPath, '-i'));
    for (const [number, [keys, line]] of TABS.entries()) {
      await until(async () => (await tmux('capture-pane', '-p')).stdout.split('ready>').length > number + 1);
      // Ctrl-A goes to the start of the completed line, which is then recorded and not run.
      await tmux('send-keys', '-l', `foundry ${keys}\x01record \r`);
      await until(() => box.exists('../line'));
      expect(box.read('../line').trim().replace('site/', 'site')).toBe(line);
      box.remove('../line');
    }
  });
});
