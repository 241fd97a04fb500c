import { listSome } from '../../../system/words.ts';
import type { Packing } from '../../kit/plugin.ts';
import type { NpmContext } from '../context.ts';
import { packAll } from './pack.ts';

export function npmPacking(npmContext: NpmContext): Packing {
  const { uploads, options } = npmContext;
  return {
    title: `pack ${uploads.length > 3 ? `${uploads.length} packages` : listSome(uploads.map(({ name }) => name))}`,
    allowFiles: options.allowFiles,
    pack: (context, folder) => packAll(npmContext, context, folder),
    preview: async () => (await import('./preview.ts')).previewAll(npmContext),
  };
}
