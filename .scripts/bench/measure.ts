import { spawnSync } from 'node:child_process';
import { once } from '../../src/system/once.ts';
import type { Fixtures, Row, Subject, Traffic } from './row.ts';

export interface Figures {
  name: string;
  /** Of the timed rounds, in order of size. */
  milliseconds: number[];
  /** The peak of its largest process. Missing without GNU time. */
  mebibytes: number | undefined;
  /** Of the last round. */
  traffic: Traffic;
}

const hasGnuTime = once(() => spawnSync('/usr/bin/time', ['-f', '%M', 'true']).status === 0);

/** The tools take turns, and each round starts with the next one. Round 0 warms up and measures memory. */
export async function measure(row: Row, fixtures: Fixtures, rounds: number): Promise<Figures[]> {
  const subjects = await row.subjects(fixtures);
  const figures: Figures[] = subjects.map(({ name }) => ({
    name,
    milliseconds: [],
    mebibytes: undefined,
    traffic: { connections: 0, requests: 0 },
  }));
  for (let round = 0; round <= rounds; round++) {
    console.error(`${row.name}: ${round === 0 ? 'warming up' : `round ${round} of ${rounds}`}`);
    for (let turn = 0; turn < subjects.length; turn++) {
      const index = (turn + round) % subjects.length;
      const [subject, own] = [subjects[index]!, figures[index]!];
      const wrapper = round === 0 && hasGnuTime() ? ['/usr/bin/time', '-f', '%M', '-o', '../peak'] : [];
      subject.prepare?.(round);
      fixtures.takeTraffic(subject.box);
      const milliseconds = await runOnce(subject, round, wrapper);
      own.traffic = fixtures.takeTraffic(subject.box);
      if (round > 0) own.milliseconds.push(milliseconds);
      if (wrapper.length > 0) own.mebibytes = Number(subject.box.read('../peak')) / 1024;
    }
  }
  for (const { milliseconds } of figures) milliseconds.sort((one, other) => one - other);
  return figures;
}

async function runOnce({ name, box, line, verify }: Subject, round: number, wrapper: string[]) {
  const [file, ...args] = [...wrapper, 'sh', '-c', line(round)];
  const started = performance.now();
  const { exitCode, stdout, output } = await box.run(file!, args);
  const milliseconds = performance.now() - started;
  try {
    if (exitCode !== 0) throw new Error(`it exited with ${exitCode}`);
    await verify(round, stdout);
  } catch (cause) {
    throw new Error(`${name} did not do the work: ${line(round)}\n${output.slice(-3000)}`, { cause });
  }
  return milliseconds;
}
