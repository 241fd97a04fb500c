export interface DependencyLevels {
  /** Each name comes in the first level after all that it needs. The members of a cycle share a level. */
  levels: string[][];
  cycles: string[][];
}

/** Orders packages by what they need. Names that are not keys are ignored, and the keys' order is kept in a level. */
export function dependencyLevels(needs: ReadonlyMap<string, readonly string[]>): DependencyLevels {
  const levelOf = new Map<string, number>();
  const groups = mutualGroups(needs);
  for (const group of groups) {
    const needed = group.flatMap((name) => needs.get(name) ?? []);
    const level = needed.reduce((highest, name) => Math.max(highest, (levelOf.get(name) ?? -1) + 1), 0);
    for (const name of group) levelOf.set(name, level);
  }
  const levels: string[][] = [];
  for (const name of needs.keys()) {
    const level = levelOf.get(name) ?? 0;
    levels[level] ??= [];
    levels[level].push(name);
  }
  return { levels, cycles: groups.filter((group) => group.length > 1) };
}

interface Visit {
  name: string;
  /** Its place among the names that have no group yet. */
  place: number;
  /** The earliest such place that it reaches. */
  reaches: number;
  needs: Iterator<string>;
}

/** Tarjan's strongly connected components, each after those that it needs. It keeps its own stack, for long chains. */
function mutualGroups(needs: ReadonlyMap<string, readonly string[]>): string[][] {
  const groups: string[][] = [];
  const ungrouped: string[] = [];
  const places = new Map<string, number>();
  const path: Visit[] = [];
  const enter = (name: string): void => {
    const place = ungrouped.push(name) - 1;
    places.set(name, place);
    path.push({ name, place, reaches: place, needs: (needs.get(name) ?? []).values() });
  };
  const leave = ({ place, reaches }: Visit): void => {
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.reaches = Math.min(parent.reaches, reaches);
    if (reaches < place) return;
    const group = ungrouped.splice(place);
    for (const name of group) places.set(name, Number.POSITIVE_INFINITY);
    groups.push(group);
  };
  for (const start of needs.keys()) {
    if (!places.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.needs.next();
      if (next.done) leave(visit);
      else if (places.has(next.value)) visit.reaches = Math.min(visit.reaches, places.get(next.value) ?? 0);
      else if (needs.has(next.value)) enter(next.value);
    }
  }
  return groups;
}
