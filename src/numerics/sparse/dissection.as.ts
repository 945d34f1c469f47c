// Nested dissection with separators taken from breadth-first level structures (George and Liu, 1978).
// A level separates any subset of the nodes that were searched, so each part inherits four structures, takes
// the best cut of them all, and searches again only when that cut is poor.
// A part is a run of `nodes`, which is rearranged in place as parts split. `dissection.ts` places the arrays.

/** A part with no more unknowns than this is one dense front. */
const LEAF_WEIGHT: i32 = 12;
/** A part is searched again if it is heavier than this, and its cut is so much worse than after the last search. */
const SEARCH_WEIGHT: i32 = 100, TOLERANCE: f32 = 1.15;
const REMOVED: i32 = i32.MAX_VALUE;

// A node is known by the address of its record. That starts with its key in each structure: twice its level,
// plus one if it touches the next level. Its mark, its weight, and the bounds of its neighbours follow.
// Each level of each search takes a new mark, higher than all before it.
const RECORDS: usize = 1024, RECORD: usize = 32, MARK: usize = 16, WEIGHT: usize = 20, FIRST: usize = 24, LAST: usize = 28;
const STRUCTURES: usize = 16, PART: usize = 20;

let nodes: usize, queue: usize, tally: usize, startsFront: usize, waiting: usize, lastMark: i32;
// What `chooseCut` found. A structure is known by the offset of its key.
let weight: i32, best: usize, worst: usize, cutKey: i32, cost: f32;

function at(array: usize, i: i32): usize { return load<u32>(array + (<usize>i << 2)); }
function put(array: usize, i: i32, value: usize): void { store<u32>(array + (<usize>i << 2), value); }

/** Fills a structure over a part, from a root, and returns the last node. Further pieces take further levels. */
function search(start: i32, end: i32, root: usize, structure: usize): usize {
  const order = queue, first = lastMark + 1, count = end - start;
  let next = first;
  for (let head = 0, tail = 0, unseen = start; tail < count; ) {
    while (load<i32>(root, MARK) >= first) root = at(nodes, unseen++);
    put(order, tail++, root);
    store<i32>(root, next, MARK);
    while (head < tail) {
      const key = 2 * (next++ - first);
      for (const levelEnd = tail; head < levelEnd; head++) {
        const node = at(order, head);
        let touchesNext = 0;
        for (let e = <usize>load<u32>(node, FIRST), last = <usize>load<u32>(node, LAST); e < last; e += 4) {
          const other = RECORDS + RECORD * <usize>load<u32>(e);
          let mark = load<i32>(other, MARK);
          if (mark < first) { store<i32>(other, (mark = next), MARK); put(order, tail++, other); }
          touchesNext |= <i32>(mark === next);
        }
        store<i32>(node + structure, key + touchesNext);
      }
    }
  }
  lastMark = next;
  return at(order, count - 1);
}

// @inline
function add(address: usize, amount: i32): void { store<i32>(address, load<i32>(address) + amount); }

/** Finds the cut that is lightest for the balance that it gives and for the size of the part. */
function chooseCut(start: i32, end: i32): void {
  const bins = tally, lanes = i32x4.add(i32x4.splat(<i32>bins), i32x4(0, 4, 8, 12));
  let low = i32x4.splat(i32.MAX_VALUE), high = i32x4.splat(0), total = 0;
  for (let i = start; i < end; i++) {
    const node = at(nodes, i), keys = v128.load(node), own = load<i32>(node, WEIGHT);
    const bin = i32x4.add(i32x4.shl(keys, 4), lanes);
    low = i32x4.min_s(low, keys); high = i32x4.max_s(high, keys); total += own;
    add(i32x4.extract_lane(bin, 0), own); add(i32x4.extract_lane(bin, 1), own);
    add(i32x4.extract_lane(bin, 2), own); add(i32x4.extract_lane(bin, 3), own);
  }
  v128.store(queue, low); v128.store(queue, high, 16);
  let least = <f32>Infinity, most: f32 = 0;
  for (let structure: usize = 0; structure < STRUCTURES; structure += 4) {
    let own = <f32>Infinity, ownKey = 0, passed = 0;
    for (let key = load<i32>(queue + structure) | 1, last = load<i32>(queue + structure, 16) | 1; key <= last; key += 2) {
      const bin = bins + 16 * <usize>(key - 1) + structure, cut = load<i32>(bin, 16);
      passed += load<i32>(bin);
      store<i32>(bin, 0); store<i32>(bin, 0, 16);
      // Among empty cuts, which lie between pieces, the balance decides.
      const ratio = (<f32>cut + 0.01) / (<f32>passed * <f32>(total - passed - cut));
      if (ratio < own) { own = ratio; ownKey = key; }
      passed += cut;
    }
    if (own < least) { least = own; best = structure; cutKey = ownKey; }
    if (own >= most) { most = own; worst = structure; }
  }
  weight = total;
  cost = least * <f32>total * sqrt(<f32>total);
}

/** A search from beside a separator gives cuts that tend to cross it. */
function nearest(start: i32, end: i32, structure: usize, key: i32): usize {
  let found: usize = 0;
  for (let i = start, least = i32.MAX_VALUE; i < end; i++) {
    const distance = abs(load<i32>(at(nodes, i) + structure) - key);
    if (distance < least) { least = distance; found = at(nodes, i); }
  }
  return found;
}

/** Notes a part, with the cut that made it and the cost of the cut after its last search. */
function wait(start: i32, end: i32, usualCost: f32): void {
  store<i32>(waiting, start); store<i32>(waiting, end, 4);
  store<u32>(waiting, best, 8); store<i32>(waiting, cutKey, 12); store<f32>(waiting, usualCost, 16);
  waiting += PART;
}

/** Puts the two sides first and the separator last. Each keeps its order, and so its place in the cache. */
function split(start: i32, end: i32, usualCost: f32): void {
  const run = nodes, spare = queue, structure = best, cut = cutKey;
  let low = start, high = 0, separator = end - start;
  for (let i = start; i < end; i++) {
    const node = at(run, i), key = load<i32>(node + structure);
    if (key === cut) { put(spare, separator--, node); store<i32>(node, REMOVED, MARK); }
    put(run, low, node); put(spare, high, node);
    low += <i32>(key < cut); high += <i32>(key > cut);
  }
  for (let i = 0; i < high; i++) put(run, low + i, at(spare, i));
  for (let i = low + high; i < end; i++) put(run, i, at(spare, end - start - (i - low - high)));
  store<u8>(startsFront + low + high, 1);
  wait(start, low, usualCost);
  wait(low, low + high, usualCost);
}

function isLeaf(start: i32, end: i32): bool {
  let total = 0;
  for (let i = start; i < end && total <= LEAF_WEIGHT; i++) total += load<i32>(at(nodes, i), WEIGHT);
  return total <= LEAF_WEIGHT;
}

/** The first structures start from the two ends of the graph, and from the two ends of a cut between them. */
function searchAll(count: i32): void {
  search(0, count, search(0, count, at(nodes, 0), 12), 0);
  chooseCut(0, count);
  const structure = best, key = cutKey;
  search(0, count, nearest(0, count, structure, key), 4);
  let far = at(nodes, 0);
  for (let i = 0, most = -1; i < count; i++) {
    const node = at(nodes, i);
    if (load<i32>(node + structure) === key && load<i32>(node, 4) > most) { most = load<i32>(node, 4); far = node; }
  }
  search(0, count, far, 8);
}

/** Orders the first `count` nodes. The others are marked as removed already. */
export function dissect(count: i32, nodesAt: usize, queueAt: usize, tallyAt: usize, frontsAt: usize, waitingAt: usize): void {
  nodes = nodesAt; queue = queueAt; tally = tallyAt; startsFront = frontsAt; waiting = waitingAt;
  store<u8>(startsFront, 1);
  if (isLeaf(0, count)) return;
  searchAll(count);
  chooseCut(0, count);
  if (cost < Infinity) split(0, count, cost);
  while (waiting > waitingAt) {
    waiting -= PART;
    const start = load<i32>(waiting), end = load<i32>(waiting, 4);
    let usualCost = load<f32>(waiting, 16);
    store<u8>(startsFront + start, 1);
    if (isLeaf(start, end)) continue;
    chooseCut(start, end);
    // Where nodes hold several unknowns, a search costs little beside the factorisation.
    const isWorthSearching = cost > TOLERANCE * usualCost || weight > 2 * (end - start);
    if (cost === Infinity || (weight > SEARCH_WEIGHT && isWorthSearching)) {
      search(start, end, nearest(start, end, load<u32>(waiting, 8), load<i32>(waiting, 12)), worst);
      chooseCut(start, end);
      usualCost = cost;
    }
    if (cost < Infinity) split(start, end, usualCost);
  }
}
