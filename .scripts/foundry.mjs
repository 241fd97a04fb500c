// Runs this checkout's foundry from outside dist, which a release of foundry itself builds again on its way.
import { runBundled } from './build/bundle.mjs';

await runBundled('src/cli/main.ts');
