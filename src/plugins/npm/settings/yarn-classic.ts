import { isRecord } from '../../../system/json.ts';
import { askTool, parseAnswer, unreadableAnswer, versionInUserAgent } from './ask-tool.ts';
import {
  addressOf,
  npmRegistry,
  type PackageManager,
  registrySettings,
  section,
  text,
  withoutUndefined,
  YARN_MIRROR,
} from './translate.ts';

const LIST = ['config', 'list', '--json'];

/** Yarn 1 lists its own settings, and then what it has read of npm's. */
export async function askYarnClassic(root: string): Promise<PackageManager> {
  const [yarn, npm] = (await askTool('yarn', LIST, root))
    .split('\n')
    .map(parseAnswer)
    .filter((line) => isRecord(line) && line.type === 'inspect')
    .map((line) => section(line, 'data'));
  if (!yarn || !npm) throw unreadableAnswer('yarn', LIST);
  const credentials = Object.entries({ ...yarn, ...npm }).filter(([key]) => key.startsWith('//'));
  return {
    version: versionInUserAgent(yarn['user-agent']),
    settingsFor(asked) {
      const { scope, publishConfig, config } = asked;
      const ofScope = `${scope}:registry`;
      const named = [publishConfig.registry, npm[ofScope], yarn[ofScope], scope && config.get(ofScope)];
      const url = [...named, npm.registry, yarn.registry].map(text).find(Boolean);
      const isMirror = url === undefined || addressOf(url) === YARN_MIRROR;
      return withoutUndefined({
        ...Object.fromEntries(credentials),
        'ignore-scripts': yarn['ignore-scripts'] || undefined,
        'script-shell': yarn['script-shell'],
        ...publishConfig,
        ...registrySettings(isMirror ? npmRegistry({ ...asked, publishConfig: {} }) : url, scope),
      });
    },
  };
}
