/** The block that this thread took last, by the pass's counter. */
const lastTaken = new WeakMap<Int32Array, number>();

/** The middle of the longest stretch of free blocks. */
function middleOfFree(claims: Int32Array): number {
  let [middle, longest] = [0, 0];
  for (let block = 0, length = 0; block < claims.length; block++) {
    length = Atomics.load(claims, block) === 0 ? length + 1 : 0;
    if (length > longest) [middle, longest] = [block - Math.floor((length - 1) / 2), length];
  }
  return middle;
}

/**
 * Claims a block for a thread whose turn it is, so that one is free. The thread goes on outward from its last block.
 * Where it cannot, it starts a run at either side of the middle, or else takes the outer half of another's.
 */
export function nextInRun(turn: Int32Array): number {
  const claims = turn.subarray(1);
  const middle = Math.floor(claims.length / 2);
  const claim = (block: number): boolean =>
    block >= 0 && block < claims.length && Atomics.compareExchange(claims, block, 0, 1) === 0;
  const last = lastTaken.get(turn);
  const onward = last === undefined ? [] : [last < middle ? last - 1 : last + 1];
  let block = [...onward, middle, middle - 1].find(claim);
  while (block === undefined) block = [middleOfFree(claims)].find(claim);
  lastTaken.set(turn, block);
  return block;
}
