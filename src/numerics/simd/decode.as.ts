// Stored numbers to float64. These write just n values, so `out` may be the middle of a vector.

export function asFloat64(out: usize, x: usize, n: usize, width: usize, isWhole: bool): void {
  if (isWhole && width === 8) for (let i: usize = 0; i < n; i++) store<f64>(out + 8 * i, <f64>load<i64>(x + 8 * i));
  else if (isWhole) for (let i: usize = 0; i < n; i++) store<f64>(out + 8 * i, <f64>load<i32>(x + 4 * i));
  else if (width === 4) for (let i: usize = 0; i < n; i++) store<f64>(out + 8 * i, <f64>load<f32>(x + 4 * i));
  else {
    let at: usize = 0;
    for (; at + 32 <= 8 * n; at += 32) {
      v128.store(out + at, v128.load(x + at));
      v128.store(out + at, v128.load(x + at, 16), 16);
    }
    for (; at < 8 * n; at += 8) store<u64>(out + at, load<u64>(x + at));
  }
}

export function scatterBytes(out: usize, x: usize, n: usize, width: usize): void {
  for (let i: usize = 0; i < n; i++) store<u8>(out + width * i, load<u8>(x + i));
}

export function unpackRuns(out: usize, skip: usize, n: usize, runs: usize, size: usize, bits: usize): bool {
  const end = runs + size;
  const mask = ((<u64>1) << bits) - 1;
  let at = runs;
  let toSkip = <u64>skip;
  let done: usize = 0;
  while (done < n) {
    let header: u64 = 0;
    for (let shift: u64 = 0, more = true; more; shift += 7) {
      if (at >= end || shift > 28) return false;
      header |= (<u64>(load<u8>(at) & 0x7f)) << shift;
      more = load<u8>(at++) > 0x7f;
    }
    const isRepeat = (header & 1) === 0;
    const length = isRepeat ? header >> 1 : 8 * (header >> 1);
    const first = min(toSkip, length);
    const taken = <usize>min(length - first, <u64>(n - done));
    const bytes = isRepeat ? <u64>((bits + 7) >> 3) : (header >> 1) * bits;
    // A writer may leave out the padding of its last run.
    if ((isRepeat ? bytes : ((first + taken) * bits + 7) >> 3) > <u64>(end - at)) return false;
    const to = out + 4 * done;
    if (isRepeat) {
      const value = <u32>(load<u64>(at) & (((<u64>1) << (8 * bytes)) - 1));
      for (let i: usize = 0; i < taken; i++) store<u32>(to + 4 * i, value);
    } else
      for (let i: usize = 0, bit = first * bits; i < taken; i++, bit += bits)
        store<u32>(to + 4 * i, <u32>((load<u64>(at + <usize>(bit >> 3)) >> (bit & 7)) & mask));
    at += <usize>min(bytes, <u64>(end - at));
    toSkip -= first;
    done += taken;
  }
  return true;
}

export function indexRange(out: usize, indices: usize, n: usize): void {
  let least: u32 = 0xffffffff;
  let most: u32 = 0;
  for (let i: usize = 0; i < n; i++) {
    least = min(least, load<u32>(indices + 4 * i));
    most = max(most, load<u32>(indices + 4 * i));
  }
  store<f64>(out, <f64>least);
  store<f64>(out, <f64>most, 8);
}

export function lookUp(out: usize, entries: usize, first: usize, indices: usize, n: usize, width: usize): void {
  if (width === 8)
    for (let i: usize = 0; i < n; i++)
      store<u64>(out + 8 * i, load<u64>(entries + 8 * (load<u32>(indices + 4 * i) - first)));
  else
    for (let i: usize = 0; i < n; i++)
      store<u32>(out + 4 * i, load<u32>(entries + 4 * (load<u32>(indices + 4 * i) - first)));
}
