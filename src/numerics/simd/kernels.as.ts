// AssemblyScript, compiled to WebAssembly SIMD. A usize is the address of float64 values, and n counts them.
// Element-wise kernels run on to a multiple of at most sixteen values: vectors are padded for it.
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
export { polynomial, polynomials } from "./polynomial.as";
export { uniforms } from "./random.as";
export { beyond, countBetween, drop, gather, moments, sum } from "./reductions.as";
export { collect, rowsBetween, selectRank, sortRanks } from "./selection.as";
