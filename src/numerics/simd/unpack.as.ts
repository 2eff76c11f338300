// Snappy and LZ4. Unlike other kernels these trust no byte that they read. Sizes count bytes, and are below
// 2^30. A copy may read and write up to 32 bytes past its end, for which vectors are padded.

/** Snappy's writers pack so many bytes at a time. */
const PIECE: usize = 65536;

// @ts-expect-error: decorator
export function copyApart(to: usize, from: usize, size: usize): void {
  v128.store(to, v128.load(from));
  for (let i: usize = 16; i < size; i += 32) {
    v128.store(to + i, v128.load(from + i));
    v128.store(to + i, v128.load(from + i, 16), 16);
  }
}

/** Repeats what lies `back` bytes before `to`, which may run on into what it writes. */
// @ts-expect-error: decorator
export function copyBack(to: usize, back: usize, size: usize): void {
  if (back >= 8) for (let i: usize = 0; i < size; i += 8) store<u64>(to + i, load<u64>(to + i - back));
  else for (let i: usize = 0; i < size; i++) store<u8>(to + i, load<u8>(to + i - back));
}

/** Goes through Snappy's elements. It either writes them to `out`, or else writes there where each piece starts. */
// @ts-expect-error: decorator
function snappyElements(out: usize, size: usize, packed: usize, packedSize: usize, writes: bool): i32 {
  const end = packed + packedSize;
  let at = packed;
  let done: usize = 0;
  let elements = 0;
  // An element lies within [floor, ceiling), and so does what it repeats.
  let floor: usize = 0;
  let ceiling: usize = writes ? size : 0;
  while (at < end) {
    if (!writes && done === ceiling) {
      store<u32>(out + 4 * (done / PIECE), at - packed);
      floor = done;
      ceiling = min(done + PIECE, size);
    }
    const tag = <usize>load<u8>(at);
    const next = <usize>load<u32>(at, 1);
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      at++;
      if (length > 60) {
        at += length - 60;
        length = (next & (<usize>0xffffffff >> (8 * (64 - length)))) + 1;
      }
      if (at > end || length > end - at || length - 1 >= ceiling - done) return -1;
      if (writes) inline.always(copyApart(out + done, at, length));
      at += length;
    } else {
      const back = select<usize>(
        ((tag >> 5) << 8) | (next & 0xff),
        select<usize>(next & 0xffff, next, kind === 2),
        kind === 1,
      );
      length = select<usize>(((tag >> 2) & 7) + 4, length, kind === 1);
      at += select<usize>(5, kind + 1, kind === 3);
      if (back - 1 >= done - floor || length > ceiling - done) return -1;
      if (writes) inline.always(copyBack(out + done, back, length));
    }
    done += length;
    elements++;
  }
  return at === end && done === size ? elements : -1;
}

export function snappy(out: usize, size: usize, packed: usize, packedSize: usize): i32 {
  return inline.always(snappyElements(out, size, packed, packedSize, true));
}

export function snappyPieces(starts: usize, size: usize, packed: usize, packedSize: usize): i32 {
  return inline.always(snappyElements(starts, size, packed, packedSize, false));
}

export function lz4(out: usize, from: usize, size: usize, packed: usize, packedSize: usize): i32 {
  const end = packed + packedSize;
  let at = packed;
  let done = from;
  while (at < end) {
    const token = <usize>load<u8>(at++);
    let length = token >> 4;
    // A length of 15 goes on in further bytes, for as long as they are 255.
    for (let more = length === 15; more; more = load<u8>(at++) === 255) {
      if (at >= end || length > size) return -1;
      length += load<u8>(at);
    }
    if (length > end - at || length > size - done) return -1;
    inline.always(copyApart(out + done, at, length));
    at += length;
    done += length;
    if (at === end) return <i32>done;
    if (end - at < 2) return -1;
    const back = <usize>load<u16>(at);
    at += 2;
    length = (token & 15) + 4;
    for (let more = length === 19; more; more = load<u8>(at++) === 255) {
      if (at >= end || length > size) return -1;
      length += load<u8>(at);
    }
    if (back - 1 >= done || length > size - done) return -1;
    inline.always(copyBack(out + done, back, length));
    done += length;
  }
  return -1;
}
