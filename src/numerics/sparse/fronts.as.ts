// The rows of each front, and where updates and entries go in it (Liu, 1992). `fronts.ts` places the arrays.

let size: i32, fronts: i32;
let rowStart: usize, columns: usize, order: usize, position: usize, frontStart: usize;
let children: usize, borderStart: usize, entryStart: usize, source: usize, row: usize, place: usize;
let marks: usize, lowestOrphan: usize, orphans: usize, border: usize;

// @inline
function at(array: usize, i: i32): i32 { return load<i32>(array + (<usize>i << 2)); }
// @inline
function put(array: usize, i: i32, value: i32): void { store<i32>(array + (<usize>i << 2), value); }

export function configure(header: usize, unknowns: i32, frontCount: i32): void {
  size = unknowns; fronts = frontCount;
  rowStart = at(header, 0); columns = at(header, 1); order = at(header, 2); frontStart = at(header, 3);
  position = at(header, 4); children = at(header, 5); borderStart = at(header, 6); entryStart = at(header, 7);
  source = at(header, 8); row = at(header, 9); place = at(header, 10); marks = at(header, 11);
  lowestOrphan = at(header, 12); orphans = at(header, 13); border = at(header, 14);
}

/** The borders come last in memory, as their length is not known beforehand. */
function makeRoom(words: i32): void {
  const missing = <i32>((<u64>border + 4 * <u64>words) >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(max(missing, memory.size() >> 1)) < 0) unreachable();
}

/** Shell's sort, for the few positions that a front's own entries add to its border. */
function sort(array: usize, start: i32, end: i32): void {
  for (let gap = (end - start) >> 3; ; gap /= 3) {
    gap = max(gap, 1);
    for (let i = start + gap; i < end; i++) {
      const value = at(array, i);
      let j = i;
      for (; j >= start + gap && at(array, j - gap) > value; j -= gap) put(array, j, at(array, j - gap));
      put(array, j, value);
    }
    if (gap === 1) return;
  }
}

/** Merges a child's border, from position `least` on, into the run from `start` to `end`. Returns its new end. */
function merge(start: i32, end: i32, child: i32, least: i32): i32 {
  const all = border, last = at(borderStart, child + 1);
  let theirs = at(borderStart, child), mine = start, to = end;
  while (theirs < last && at(all, theirs) < least) theirs++;
  while (theirs < last && mine < end) {
    const a = at(all, theirs), b = at(all, mine);
    put(all, to++, min(a, b));
    theirs += <i32>(a <= b); mine += <i32>(b <= a);
  }
  while (theirs < last) put(all, to++, at(all, theirs++));
  while (mine < end) put(all, to++, at(all, mine++));
  for (let i = end; i < to; i += 4) v128.store(all + (<usize>(start + i - end) << 2), v128.load(all + (<usize>i << 2)));
  return start + to - end;
}

/**
 * A front's border is its own later neighbours, and what is left of its children's borders. Its entries of the
 * lower triangle are listed on the way, each with the position of its other end for a place.
 */
function findBorders(): i32 {
  const positions = position, takenBy = marks, links = columns, sources = source, rows = row, places = place, all = border;
  let count = 0, entries = 0, waiting = 0;
  for (let f = 0; f < fronts; f++) {
    const start = count, end = at(frontStart, f + 1);
    makeRoom(count + 2 * size + 8);
    let lowest = waiting;
    for (let p = at(frontStart, f); p < end; p++) {
      const node = at(order, p), noted = at(lowestOrphan, p);
      if (noted > 0) lowest = min(lowest, noted - 1);
      // Each is written whether it is kept or not, as the choice could not be predicted.
      for (let e = at(rowStart, node), last = at(rowStart, node + 1); e < last; e++) {
        const other = at(positions, at(links, e));
        put(sources, entries, e); put(rows, entries, node); put(places, entries, other);
        entries += <i32>(other >= p);
        put(all, count, other);
        count += <i32>(other >= end) & <i32>(at(takenBy, other) !== f + 1);
        put(takenBy, other, f + 1);
      }
    }
    put(entryStart, f + 1, entries);
    sort(all, start, count);
    // Updates wait on a stack, so a front takes all of them down to the lowest that touches it.
    put(children, f, waiting - lowest);
    while (waiting > lowest) count = merge(start, count, at(orphans, --waiting), end);
    put(borderStart, f + 1, count);
    if (count === start) continue;
    put(orphans, waiting++, f);
    const nearest = at(all, start), noted = at(lowestOrphan, nearest);
    if (noted === 0 || waiting < noted) put(lowestOrphan, nearest, waiting);
  }
  return count;
}

/** Turns positions into places in a front: those of its children's borders, and of its entries. */
function findPlaces(inParent: usize): void {
  const local = marks, all = border, places = place;
  for (let f = 0, waiting = 0; f < fronts; f++) {
    const first = at(frontStart, f), from = at(borderStart, f), to = at(borderStart, f + 1);
    let rows = 0;
    for (let p = first, end = at(frontStart, f + 1); p < end; p++) put(local, p, rows++);
    for (let i = from; i < to; i++) put(local, at(all, i), rows++);
    for (let e = at(entryStart, f), end = at(entryStart, f + 1); e < end; e++) {
      put(places, e, (at(position, at(row, e)) - first) * rows + at(local, at(places, e)));
    }
    for (let taken = at(children, f); taken > 0; taken--) {
      const child = at(orphans, --waiting);
      for (let i = at(borderStart, child), end = at(borderStart, child + 1); i < end; i++) put(inParent, i, at(local, at(all, i)));
    }
    if (to > from) put(orphans, waiting++, f);
  }
}

/** Returns the length of the borders. Their places in the parents follow them. */
export function describe(): i32 {
  for (let p = 0; p < size; p++) put(position, at(order, p), p);
  const count = findBorders();
  makeRoom(2 * count);
  findPlaces(border + (<usize>count << 2));
  return count;
}
