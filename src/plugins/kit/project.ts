import type { Remote } from '../../git/remote.ts';
import type { Repository } from '../../git/repository.ts';

export interface Project {
  /** Absolute. */
  directory: string;
  /** Missing outside git. */
  repository: Repository | undefined;
  remote: Remote | undefined;
}
