import type { Pattern } from "./matrix.ts";

function scrambled(row: number, column: number): number {
  const mixed = Math.imul(Math.imul(row, 0x9e3779b1) ^ column, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
}

/** The entries' hashes sum to those of their mirror images. Chance does that once in 2³², and residuals are checked. */
function isSymmetric({ size, rowStart, columns }: Pattern): boolean {
  let balance = 0;
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row], end = rowStart[row + 1]; e < end; e++) {
      balance = (balance + scrambled(row, columns[e]) - scrambled(columns[e], row)) | 0;
    }
  }
  return balance === 0;
}

/** The pattern of A + Aᵀ. Its diagonal may be there or not. */
export function adjacency(pattern: Pattern): Pattern {
  if (isSymmetric(pattern)) return pattern;
  const { size, rowStart, columns } = pattern;
  const start = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      if (columns[e] === row) continue;
      start[row + 1]++;
      start[columns[e] + 1]++;
    }
  }
  for (let i = 0; i < size; i++) start[i + 1] += start[i];
  const next = start.slice(0, size);
  const links = new Int32Array(start[size]);
  for (let row = 0; row < size; row++) {
    for (let e = rowStart[row]; e < rowStart[row + 1]; e++) {
      const column = columns[e];
      if (column === row) continue;
      links[next[row]++] = column;
      links[next[column]++] = row;
    }
  }
  const seenFrom = new Int32Array(size).fill(-1);
  let count = 0;
  for (let node = 0; node < size; node++) {
    const first = start[node];
    start[node] = count;
    for (let e = first; e < next[node]; e++) {
      if (seenFrom[links[e]] === node) continue;
      seenFrom[links[e]] = node;
      links[count++] = links[e];
    }
  }
  start[size] = count;
  return { size, rowStart: start, columns: links };
}

/**
 * Merges neighbours that have the same neighbours, such as the unknowns on one edge of a mesh. They are
 * eliminated together, so the ordering can work on the smaller graph. `groupOf` maps the nodes into it.
 */
export function compress(graph: Pattern): { graph: Pattern; groupOf: Int32Array } {
  const { size, rowStart, columns } = graph;
  const hash = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    let sum = node;
    for (let e = rowStart[node], end = rowStart[node + 1]; e < end; e++) {
      if (columns[e] !== node) sum = (sum + columns[e]) | 0;
    }
    hash[node] = sum;
  }
  const groupOf = new Int32Array(size).fill(-1);
  const leaders = new Int32Array(size);
  const mark = new Int32Array(size).fill(-1);
  let groups = 0;
  for (let node = 0; node < size; node++) {
    if (groupOf[node] >= 0) continue;
    const first = rowStart[node];
    const end = rowStart[node + 1];
    leaders[groups] = node;
    groupOf[node] = groups++;
    for (let e = first; e < end; e++) {
      const other = columns[e];
      if (hash[other] !== hash[node] || groupOf[other] >= 0) continue;
      if (mark[node] !== node) for (let f = first; f < end; f++) mark[columns[f]] = node;
      mark[node] = node;
      let same = rowStart[other + 1] - rowStart[other] === end - first;
      for (let f = rowStart[other]; same && f < rowStart[other + 1]; f++) same = mark[columns[f]] === node;
      if (same) groupOf[other] = groupOf[node];
    }
  }
  return { graph: groups === size ? graph : quotient(graph, leaders.subarray(0, groups), groupOf), groupOf };
}

function quotient({ rowStart, columns }: Pattern, leaders: Int32Array, groupOf: Int32Array): Pattern {
  const start = new Int32Array(leaders.length + 1);
  const links: number[] = [];
  leaders.forEach((leader, group) => {
    for (let e = rowStart[leader]; e < rowStart[leader + 1]; e++) {
      if (leaders[groupOf[columns[e]]] === columns[e]) links.push(groupOf[columns[e]]);
    }
    start[group + 1] = links.length;
  });
  return { size: leaders.length, rowStart: start, columns: Int32Array.from(links) };
}
