let pivotState: u32 = 1;

function medianOfThree(start: usize, end: usize): f64 {
  const n = <u64>((end - start) >> 3);
  pivotState = pivotState * 1664525 + 1013904223;
  const a = load<f64>(start + <usize>((<u64>pivotState * n) >> 32) * 8);
  const b = load<f64>(start + <usize>(n >> 1) * 8);
  const c = load<f64>(end - 8);
  return max(min(a, b), min(max(a, b), c));
}

/** Moves the values below the pivot (or not above it) to the front without branching, and returns their end. */
function partition(start: usize, end: usize, pivot: f64, orEqual: i32): usize {
  let front = start;
  for (let p = start; p < end; p += 8) {
    const value = load<f64>(p);
    store<f64>(p, load<f64>(front));
    store<f64>(front, value);
    front += <usize>((<i32>(value < pivot) | (orEqual & <i32>(value <= pivot))) << 3);
  }
  return front;
}

function insertionSort(start: usize, end: usize): void {
  for (let p = start + 8; p < end; p += 8) {
    const value = load<f64>(p);
    let q = p;
    for (; q > start && load<f64>(q - 8) > value; q -= 8) store<f64>(q, load<f64>(q - 8));
    store<f64>(q, value);
  }
}

/** Quicksort that leaves alone whatever lies wholly outside the addresses [from, to). */
function sortWithin(first: usize, last: usize, from: usize, to: usize): void {
  let start = first;
  let end = last;
  while (start < to && end > from) {
    if (end - start <= 64) {
      insertionSort(start, end);
      return;
    }
    const pivot = medianOfThree(start, end);
    const cut = inline.always(partition(start, end, pivot, 0));
    if (cut === start) {
      const equal = partition(start, end, pivot, 1);
      // Only a NaN pivot moves nothing. The caller reports the NaN, so the order no longer matters.
      if (equal === start) return;
      start = equal;
    } else if (cut - start < end - cut) {
      sortWithin(start, cut, from, to);
      start = cut;
    } else {
      sortWithin(cut, end, from, to);
      end = cut;
    }
  }
}

/** Puts the values of ranks [from, to), counted from 0, in place; smaller ones end up before them. */
export function sortRanks(x: usize, n: usize, from: usize, to: usize): void {
  sortWithin(x, x + n * 8, x + from * 8, x + to * 8);
}

/** The value of a rank, counted from 0 at the lowest. It reorders x, leaving the smaller values before that rank. */
export function selectRank(x: usize, n: usize, rank: usize): f64 {
  sortRanks(x, n, rank, rank + 1);
  return load<f64>(x + rank * 8);
}

function keepBelow(end: usize, value: f64, threshold: f64): usize {
  store<f64>(end, value);
  return end + ((<usize>(value < threshold)) << 3);
}

function keepFour(start: usize, p: usize, threshold: f64): usize {
  let end = inline.always(keepBelow(start, load<f64>(p), threshold));
  end = inline.always(keepBelow(end, load<f64>(p, 8), threshold));
  end = inline.always(keepBelow(end, load<f64>(p, 16), threshold));
  return inline.always(keepBelow(end, load<f64>(p, 24), threshold));
}

/** The bytes of a group of values that are tested together, and the most groups that are listed at a time. */
const GROUP = 64;
const GROUPS = 1024;
const hits = memory.data(4 * GROUPS + 4);

function listGroup(end: usize, p: usize, limit: v128): usize {
  const least = f64x2.pmin(f64x2.pmin(v128.load(p), v128.load(p, 16)), f64x2.pmin(v128.load(p, 32), v128.load(p, 48)));
  store<u32>(end, <u32>p);
  return end + ((<usize>i64x2.bitmask(f64x2.lt(least, limit)) + 3) & 4);
}

/** Lists the groups that hold a value below the threshold. A branch here would be mispredicted at each of them. */
function groupsBelow(start: usize, stop: usize, threshold: f64): usize {
  const limit = f64x2.splat(threshold);
  let end = hits;
  let p = start;
  for (; p + 4 * GROUP <= stop; p += 4 * GROUP) {
    end = inline.always(listGroup(end, p, limit));
    end = inline.always(listGroup(end, p + GROUP, limit));
    end = inline.always(listGroup(end, p + 2 * GROUP, limit));
    end = inline.always(listGroup(end, p + 3 * GROUP, limit));
  }
  for (; p < stop; p += GROUP) end = inline.always(listGroup(end, p, limit));
  return end;
}

/**
 * Appends the values below a threshold to a buffer. `state` holds the threshold and the count. A full buffer is cut
 * back to its `depth` lowest, which lowers the threshold.
 */
export function collect(state: usize, buffer: usize, capacity: usize, depth: usize, x: usize, n: usize): void {
  let threshold = load<f64>(state);
  let end = buffer + <usize>load<f64>(state, 8) * 8;
  const full = buffer + capacity * 8;
  const stop = x + (n & ~7) * 8;
  for (let start = x; start < stop; start += GROUP * GROUPS) {
    const last = groupsBelow(start, min<usize>(start + GROUP * GROUPS, stop), threshold);
    for (let hit = hits; hit < last; hit += 4) {
      const p = <usize>load<u32>(hit);
      end = inline.always(keepFour(end, p, threshold));
      end = inline.always(keepFour(end, p + 32, threshold));
      if (end < full) continue;
      threshold = selectRank(buffer, (end - buffer) >> 3, depth - 1);
      end = buffer + depth * 8;
    }
  }
  for (let p = stop; p < x + n * 8; p += 8) end = keepBelow(end, load<f64>(p), threshold);
  if (end >= full) {
    threshold = selectRank(buffer, (end - buffer) >> 3, depth - 1);
    end = buffer + depth * 8;
  }
  store<f64>(state, threshold);
  store<f64>(state, <f64>((end - buffer) >> 3), 8);
}

/** Writes the positions of the values from `low` to `high` as 32-bit integers, and returns their count. */
export function rowsBetween(rows: usize, x: usize, n: usize, low: f64, high: f64): usize {
  let count: usize = 0;
  for (let i: usize = 0; i < n; i++) {
    const value = load<f64>(x + i * 8);
    if (value <= high && value >= low) store<u32>(rows + count++ * 4, <u32>i);
  }
  return count;
}
