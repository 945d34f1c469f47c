/**
 * The strongly connected sets of a graph, by Tarjan's method without recursion. Each set comes after all
 * those that it leads to, so with edges from a user to what it needs they are in the order of work.
 */
export function stronglyConnected(next: readonly (readonly number[])[]): number[][] {
  const count = next.length;
  const [order, low, cursor] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  const done = new Uint8Array(count);
  const sets: number[][] = [];
  const waiting: number[] = [];
  let visited = 0;
  for (let root = 0; root < count; root++) {
    const path = order[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (order[node] === 0) {
        order[node] = low[node] = ++visited;
        waiting.push(node);
      }
      if (cursor[node] < next[node].length) {
        const other = next[node][cursor[node]++];
        if (order[other] === 0) path.push(other);
        else if (done[other] === 0) low[node] = Math.min(low[node], order[other]);
        continue;
      }
      path.pop();
      if (path.length > 0) low[path[path.length - 1]] = Math.min(low[path[path.length - 1]], low[node]);
      if (low[node] < order[node]) continue;
      const set = waiting.splice(waiting.lastIndexOf(node));
      for (const member of set) done[member] = 1;
      sets.push(set);
    }
  }
  return sets;
}

/** The edges that lie on a cycle, in groups that share their cycles. */
export function cyclesOf<Edge extends { from: number; to: number }>(
  edges: readonly Edge[],
  nodeCount: number,
): Edge[][] {
  const next = Array.from({ length: nodeCount }, (): number[] => []);
  for (const { from, to } of edges) next[from].push(to);
  const setOf = new Int32Array(nodeCount);
  const groups = stronglyConnected(next).map((set, k): Edge[] => {
    for (const node of set) setOf[node] = k;
    return [];
  });
  for (const edge of edges) if (setOf[edge.from] === setOf[edge.to]) groups[setOf[edge.to]].push(edge);
  return groups.filter((group) => group.length > 0);
}
