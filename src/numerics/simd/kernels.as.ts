// AssemblyScript, compiled to WebAssembly SIMD. A usize is the address of float64 values, and n counts them.
// Element-wise kernels run on to a multiple of at most sixteen values: vectors are padded for it.
export { crc32, xxh64 } from "./checksums.as";
export { asFloat64, indexRange, lookUp, scatterBytes, unpackRuns } from "./decode.as";
export {
  addCapped,
  addProduct,
  addRamp,
  addRamps,
  addScaled,
  affine,
  divide,
  maximum,
  minimum,
  multiply,
} from "./elementwise.as";
export { normalScore, normalScores } from "./normal.as";
export { centredSums, chords, greatest, widen } from "./parts.as";
export { countLines, plainRows } from "./plain-rows.as";
export { polynomial, polynomials } from "./polynomial.as";
export { uniforms } from "./random.as";
export { beyond, countBetween, drop, gather, moments, sum } from "./reductions.as";
export { collect, rowsBetween, selectRank, sortRanks } from "./selection.as";
export { copyApart, lz4, snappy, snappyPieces } from "./unpack.as";
export { zstdBlock, zstdStart, zstdStateBytes } from "./zstd.as";
