// Nested dissection with separators taken from breadth-first level structures (George and Liu, 1978).
// A part is a run of `nodes`, which is rearranged in place as parts split. `dissection.ts` places the arrays.

/** A part with no more unknowns than this is one dense front. */
const LEAF_WEIGHT: i32 = 16;
const REMOVED: i32 = i32.MAX_VALUE;

// A node is known by the address of its record: its mark, its weight, and where its neighbours start and end.
// Each level of each search takes a new mark, higher than all before it.
const WEIGHT: usize = 4, FIRST: usize = 8, LAST: usize = 12;

let nodes: usize, queue: usize, inCut: usize, levels: usize, startsFront: usize, waiting: usize;
let lastMark: i32, depth: i32, reachedWeight: i32;

function at(array: usize, i: i32): usize { return load<u32>(array + (<usize>i << 2)); }
function put(array: usize, i: i32, value: usize): void { store<u32>(array + (<usize>i << 2), value); }

/** Each waiting part ends in the node from which it is to be searched. */
function wait(start: i32, end: i32): void {
  if (start === end) return;
  store<i32>(waiting, start); store<i32>(waiting, end, 4);
  waiting += 8;
}

/**
 * Searches from a root into the queue from `start`, and returns where the queue ends. For each level it
 * notes its start, the weight up to its end, and the weight of its cut: those nodes that touch the next.
 */
function search(root: usize, start: i32): i32 {
  const order = queue, cuts = inCut, first = lastMark + 1;
  let tail = start + 1, next = first, total = 0, level = levels;
  put(order, start, root);
  store<i32>(root, first);
  for (let head = start; head < tail; level += 12) {
    store<i32>(level, head);
    next++;
    let cut = 0;
    for (const levelEnd = tail; head < levelEnd; head++) {
      const node = at(order, head), weight = load<i32>(node, WEIGHT);
      let touchesNext = 0;
      // Without branches, which could not be predicted. The queue's last write may be one past its end.
      for (let e = <usize>load<u32>(node, FIRST), end = <usize>load<u32>(node, LAST); e < end; e += 4) {
        const other = <usize>load<u32>(e), before = load<i32>(other), isNew = before < first;
        const mark = select<i32>(next, before, isNew);
        store<i32>(other, mark);
        put(order, tail, other);
        tail += <i32>isNew;
        touchesNext |= <i32>(mark === next);
      }
      store<u8>(cuts + head, touchesNext);
      total += weight;
      cut += touchesNext * weight;
    }
    store<i32>(level, total, 4); store<i32>(level, cut, 8);
  }
  store<i32>(level, tail);
  depth = next - first; lastMark = next; reachedWeight = total;
  return tail;
}

/** The level whose cut is lightest for the balance that it gives. */
function bestLevel(): usize {
  let best = levels + 12, least = Infinity;
  for (let level = best, end = levels + 12 * <usize>(depth - 1); level < end; level += 12) {
    const passed = load<i32>(level, 4), cut = load<i32>(level, 8);
    const cost = <f64>cut / (<f64>(passed - cut) * <f64>(reachedWeight - passed));
    if (cost < least) { best = level; least = cost; }
  }
  return best;
}

/** Sorts a run into its connected parts. */
function separate(start: i32, end: i32): void {
  const before = lastMark;
  for (let i = start, filled = start; filled < end; i++) {
    if (load<i32>(at(nodes, i)) > before) continue;
    const next = search(at(nodes, i), filled);
    wait(filled, next);
    filled = next;
  }
  for (let i = start; i < end; i++) put(nodes, i, at(queue, i));
}

function isLeaf(start: i32, end: i32): bool {
  let total = 0;
  for (let i = start; i < end && total <= LEAF_WEIGHT; i++) total += load<i32>(at(nodes, i), WEIGHT);
  return total <= LEAF_WEIGHT;
}

function split(start: i32, end: i32): void {
  if (isLeaf(start, end)) { store<u8>(startsFront + start, 1); return; }
  if (search(at(nodes, end - 1), start) < end) { separate(start, end); return; }
  if (depth < 3) { store<u8>(startsFront + start, 1); return; }
  const level = bestLevel(), cutStart = load<i32>(level), cutEnd = load<i32>(level, 12);
  let low = start, high = end;
  for (let i = start; i < cutEnd; i++) {
    const node = at(queue, i);
    if (i >= cutStart && load<u8>(inCut + i)) { put(nodes, --high, node); store<i32>(node, REMOVED); }
    else put(nodes, low++, node);
  }
  // Both sides end beside the separator, so that their own separators tend to cross it.
  for (let i = cutEnd; i < end; i++) put(nodes, high - 1 - (i - cutEnd), at(queue, i));
  store<u8>(startsFront + high, 1);
  wait(start, low);
  wait(low, high);
}

/** Orders the first `count` nodes. The others are marked as removed already. */
export function dissect(
  count: i32, nodesAt: usize, queueAt: usize, inCutAt: usize, levelsAt: usize, frontsAt: usize, waitingAt: usize,
): void {
  nodes = nodesAt; queue = queueAt; inCut = inCutAt; levels = levelsAt; startsFront = frontsAt; waiting = waitingAt;
  lastMark = 0;
  separate(0, count);
  while (waiting > waitingAt) {
    waiting -= 8;
    split(load<i32>(waiting), load<i32>(waiting, 4));
  }
}
