import { expect, onTestFinished, test, vi } from 'vitest';
import { describeCommand, describeWithVariable } from '../../src/system/command.ts';
import { globPattern } from '../../src/system/paths.ts';
import { lineForCmd } from '../../src/system/windows/cmd-line.ts';

const VARIABLES = { FOUNDRY_VERSION: '1.2.0', FOUNDRY_TAG: '', FOUNDRY_MESSAGE: 'R&D', FOUNDRY_ANSWER_NOTE: 'a "b"' };

function onPlatform(platform: NodeJS.Platform) {
  const spy = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => spy.mockRestore());
}

test.for([
  [`ship v$FOUNDRY_VERSION \${FOUNDRY_VERSION}x`, 'ship v%FOUNDRY_VERSION% %FOUNDRY_VERSION%x'],
  ['ship "$FOUNDRY_MESSAGE" "%FOUNDRY_TAG%" "$FOUNDRY_UNSET" $HOME', 'ship "%FOUNDRY_MESSAGE%" "" "" $HOME'],
  ['bash -c "echo $FOUNDRY_ANSWER_NOTE"', 'bash -c "echo $FOUNDRY_ANSWER_NOTE"'],
  ['pwsh -c "echo $env:FOUNDRY_ANSWER_NOTE"', 'pwsh -c "echo $env:FOUNDRY_ANSWER_NOTE"'],
] as const)('cmd gets %s as %s', ([line, expected]) => {
  expect(lineForCmd(line, VARIABLES)).toBe(expected);
});

test.for([
  ['echo %foundry_message%', 'holds the character &'],
  ['echo "$FOUNDRY_ANSWER_NOTE"', 'holds the character "'],
  [`echo \${FOUNDRY_VERSION%.*}`, 'cannot expand'],
] as const)('%s is refused', ([line, cause]) => {
  expect(() => lineForCmd(line, VARIABLES)).toThrow(cause);
});

const COMMAND = { file: 'git', args: ['C:\\work', 'my dir\\', 'it\'s "so"', '%PATH%', '', 'a=b'] };

test('a printed command is quoted for cmd on Windows', () => {
  onPlatform('win32');
  expect(describeCommand(COMMAND)).toBe('git C:\\work "my dir\\\\" "it\'s ""so""" ""^%"PATH"^%"" "" a=b');
  expect(describeWithVariable('A', 'b c', 'foundry resume')).toBe('set "A=b c" && foundry resume');
  expect(globPattern('dist\\*.zip')).toBe('dist/*.zip');
});

test('and for sh elsewhere', () => {
  onPlatform('linux');
  expect(describeCommand(COMMAND)).toBe(`git 'C:\\work' 'my dir\\' 'it'\\''s "so"' %PATH% '' a=b`);
  expect(describeWithVariable('A', 'b c', 'foundry resume')).toBe("A='b c' foundry resume");
  expect(globPattern('dist/\\*.zip')).toBe('dist/\\*.zip');
});
