/** Items sorted into groups: those of group g are items[start[g]] up to items[start[g + 1]]. */
export interface Groups {
  start: Int32Array;
  items: Int32Array;
}

/** Groups the indices of `keys` by their values, which lie below `count`. Negative keys are left out. */
export function groupBy(keys: ArrayLike<number>, count: number): Groups {
  const start = new Int32Array(count + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) start[keys[i]]++;
  for (let g = 0; g < count; g++) start[g + 1] += start[g];
  const items = new Int32Array(start[count]);
  for (let i = keys.length - 1; i >= 0; i--) if (keys[i] >= 0) items[--start[keys[i]]] = i;
  return { start, items };
}

/** The nodes that paths from `seeds` reach, nearest first. `edges` groups the edges by one end; `far` is the other. */
export function spread(seeds: readonly number[], edges: Groups, far: ArrayLike<number>): number[] {
  const { start, items } = edges;
  const seen = new Uint8Array(start.length - 1);
  const found = [...seeds];
  for (const node of seeds) seen[node] = 1;
  for (let k = 0; k < found.length; k++) {
    for (let at = start[found[k]]; at < start[found[k] + 1]; at++) {
      const next = far[items[at]];
      if (seen[next] === 0) found.push(next);
      seen[next] = 1;
    }
  }
  return found;
}

export const nodesOf = (waves: readonly { node: number }[]): number[] => waves.map(({ node }) => node);
