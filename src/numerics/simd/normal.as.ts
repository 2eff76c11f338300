// The rational approximations of Wichura (1988), algorithm AS 241, good to about 1e-16. They work on two values at once.

/** How far from ½ the central approximation holds. */
const CENTRE = 0.425;
/** The depths at which the two approximations of a tail start. */
const NEAR = 1.6;
const FAR = 5;

// Each has a numerator and then a denominator of degree 7, from the highest power down. They are loaded from memory,
// which is quicker than building a constant vector.
const CENTRAL = memory.data<f64>([
  2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987, 13731.69376550946, 1971.5909503065513,
  133.14166789178438, 3.3871328727963665, 5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597,
  5394.196021424751, 687.1870074920579, 42.31333070160091, 1,
]);
const NEAR_TAIL = memory.data<f64>([
  7.745450142783414e-4, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684, 3.6478483247632045,
  5.769497221460691, 4.630337846156546, 1.4234371107496835, 1.0507500716444169e-9, 5.475938084995345e-4,
  0.015198666563616457, 0.14810397642748008, 0.6897673349851, 1.6763848301838038, 2.053191626637759, 1,
]);
const FAR_TAIL = memory.data<f64>([
  2.0103343992922881e-7, 2.7115555687434876e-5, 0.0012426609473880784, 0.026532189526576124, 0.29656057182850487,
  1.7848265399172913, 5.463784911164114, 6.657904643501103, 2.0442631033899397e-15, 1.421511758316446e-7,
  1.8463183175100548e-5, 7.868691311456133e-4, 0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1,
]);

function line(coefficients: usize, r: v128): v128 {
  return f64x2.add(f64x2.mul(v128.load_splat<f64>(coefficients), r), v128.load_splat<f64>(coefficients, 8));
}

function horner(coefficients: usize, r: v128): v128 {
  const r2 = f64x2.mul(r, r);
  const high = f64x2.add(
    f64x2.mul(inline.always(line(coefficients, r)), r2),
    inline.always(line(coefficients + 16, r)),
  );
  const low = f64x2.add(
    f64x2.mul(inline.always(line(coefficients + 32, r)), r2),
    inline.always(line(coefficients + 48, r)),
  );
  return f64x2.add(f64x2.mul(high, f64x2.mul(r2, r2)), low);
}

/** Φ⁻¹(½ + q) */
function centralScores(q: v128): v128 {
  const r = f64x2.sub(f64x2.splat(0.180625), f64x2.mul(q, q));
  return f64x2.div(f64x2.mul(q, inline.always(horner(CENTRAL, r))), inline.always(horner(CENTRAL + 64, r)));
}

/** −Φ⁻¹(p) from the depth √(−log p), by the approximation that starts at the depth `from`. */
function tailScores(depth: v128, coefficients: usize, from: f64): v128 {
  const r = f64x2.sub(depth, f64x2.splat(from));
  return f64x2.div(inline.always(horner(coefficients, r)), inline.always(horner(coefficients + 64, r)));
}

/** Φ⁻¹(u) */
export function normalScore(u: f64): f64 {
  const q = u - 0.5;
  if (abs(q) <= CENTRE) return f64x2.extract_lane(centralScores(f64x2.splat(q)), 0);
  if (u === 0 || u === 1) return q * Infinity;
  const depth = Math.sqrt(-Math.log(min(u, 1 - u)));
  const scores =
    depth <= FAR ? tailScores(f64x2.splat(depth), NEAR_TAIL, NEAR) : tailScores(f64x2.splat(depth), FAR_TAIL, FAR);
  return copysign(f64x2.extract_lane(scores, 0), q);
}

/** The values that `normalScores` takes at a time, and its room for those in the tails: places, values and logarithms. */
const RUN = 256;
const PLACES = memory.data(4 * RUN + 16, 16);
const TAILS = memory.data(8 * RUN + 16, 16);
const LOGS = memory.data(8 * RUN + 16, 16);

/** Replaces each of the `count` values in TAILS by its score. */
function scoreTails(count: usize): void {
  for (let i: usize = 0; i < 8 * count; i += 8) {
    const u = load<f64>(TAILS + i);
    store<f64>(LOGS + i, Math.log(f64x2.extract_lane(f64x2.pmin(f64x2.splat(u), f64x2.splat(1 - u)), 0)));
  }
  for (let i: usize = 0; i < 8 * count; i += 16) {
    const u = v128.load(TAILS + i);
    const depth = f64x2.sqrt(f64x2.neg(v128.load(LOGS + i)));
    if (i64x2.all_true(f64x2.le(depth, f64x2.splat(FAR)))) {
      const signs = v128.and(f64x2.sub(u, f64x2.splat(0.5)), f64x2.splat(-0));
      v128.store(TAILS + i, v128.or(inline.always(tailScores(depth, NEAR_TAIL, NEAR)), signs));
    } else {
      store<f64>(TAILS + i, normalScore(f64x2.extract_lane(u, 0)));
      store<f64>(TAILS + i, normalScore(f64x2.extract_lane(u, 1)), 8);
    }
  }
}

/**
 * Replaces each of the n probabilities at x by its normal score Φ⁻¹(u). Which values lie in a tail cannot be foreseen,
 * so all are scored as if they were central, and those that are not are set aside without a branch.
 */
export function normalScores(x: usize, n: usize): void {
  for (let from = x; from < x + n * 8; from += 8 * RUN) {
    const to = min(from + 8 * RUN, x + n * 8);
    let count: usize = 0;
    for (let p = from; p < to; p += 16) {
      const u = v128.load(p);
      const q = f64x2.sub(u, f64x2.splat(0.5));
      const inTail = <usize>i64x2.bitmask(f64x2.le(f64x2.abs(q), f64x2.splat(CENTRE))) ^ 3;
      store<usize>(PLACES + 4 * count, p);
      v128.store_lane<f64>(TAILS + 8 * count, u, 0);
      count += inTail & 1;
      store<usize>(PLACES + 4 * count, p + 8);
      v128.store_lane<f64>(TAILS + 8 * count, u, 1);
      count += inTail >> 1;
      v128.store(p, inline.always(centralScores(q)));
    }
    scoreTails(count);
    for (let i: usize = 0; i < count; i++) store<f64>(load<usize>(PLACES + 4 * i), load<f64>(TAILS + 8 * i));
  }
}
