// cosmiconfig leaves this class out of its published types.
import type { CosmiconfigResult, Options } from 'cosmiconfig';

declare module 'cosmiconfig/dist/Explorer.js' {
  export class Explorer {
    constructor(options: Options & { moduleName: string; metaConfigFilePath: null });
    load(path: string): Promise<CosmiconfigResult>;
  }
}
