export { refuseLockFiles } from '../../git/lock-files.ts';
