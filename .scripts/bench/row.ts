import type { ForgeServer } from '../../test/support/forges/server.ts';
import type { Registry } from '../../test/support/registry.ts';
import type { Files, Sandbox } from '../../test/support/sandbox.ts';

/** One table of the benchmark: a piece of work, and the tools that take turns at it. */
export interface Row {
  name: string;
  work: string;
  rounds: number;
  /** It times a whole release, so it runs on every Node version and in a short run. */
  isRelease?: boolean;
  /** Git connections and registry requests are delayed. */
  delayed?: boolean;
  inCi?: boolean;
  /** The first one is what the others are compared with. */
  subjects(fixtures: Fixtures): Promise<Subject[]>;
  goals: Goal[];
}

/** A tool with its project. */
export interface Subject {
  name: string;
  box: Sandbox;
  /** Not timed. */
  prepare?(round: number): void;
  /** The shell line that is timed. */
  line(round: number): string;
  /** Throws unless all of the work was done. */
  verify(round: number, stdout: string): void | Promise<void>;
}

export type Goal = { of: string; atMost: number } & ({ times: string } | { times?: undefined; unit: 'MiB' });

export type Traffic = { connections: number; requests: number };

/** What a row is set up with. All of it is removed when the row ends. */
export interface Fixtures {
  /** With the installed foundry and the row's Node on its PATH. */
  sandbox(files?: Files): Promise<Sandbox>;
  registry(): Promise<Registry>;
  /** A stand-in for GitHub, for a sandbox that is in git. */
  forge(box: Sandbox): Promise<ForgeServer>;
  /** The quoted path of a peer's executable. */
  peer(name: string): string;
  /** The sandbox's git connections and all registry requests since the last call. */
  takeTraffic(box: Sandbox): Traffic;
}
