import type { ForgeServer } from '../../test/support/forges/server.ts';
import type { Registry } from '../../test/support/registry.ts';
import type { Files, Sandbox } from '../../test/support/sandbox.ts';

/** One line of the benchmark's table: a piece of work, and the tools that take turns at it. */
export interface Row {
  name: string;
  work: string;
  rounds: number;
  /** The first one is what the others are compared with. */
  contestants(stage: Stage): Promise<Contestant[]>;
  goals: Goal[];
}

export interface Contestant {
  name: string;
  box: Sandbox;
  /** Not timed. */
  prepare?(round: number): void;
  /** The shell line that is timed. */
  line(round: number): string;
  /** Throws unless the work was done whole. */
  verify(round: number, stdout: string): void | Promise<void>;
}

export type Goal = { of: string; atMost: number } & ({ times: string } | { times?: undefined; unit: 'MiB' });

/** What a row is set up with. All of it is removed when the row ends. */
export interface Stage {
  sandbox(files?: Files): Promise<Sandbox>;
  registry(): Promise<Registry>;
  /** A stand-in for GitHub, for a sandbox that is in git. */
  forge(box: Sandbox): Promise<ForgeServer>;
  /** The quoted path of a peer's executable. */
  peer(name: string): string;
}
