// The rational approximations of Wichura (1988), algorithm AS 241, good to about 1e-16.

function horner(r: f64, a: f64, b: f64, c: f64, d: f64, e: f64, f: f64, g: f64, h: f64): f64 {
  const r2 = r * r;
  return ((a * r + b) * r2 + (c * r + d)) * (r2 * r2) + ((e * r + f) * r2 + (g * r + h));
}

function tailScore(p: f64): f64 {
  const r = Math.sqrt(-Math.log(p));
  if (r <= 5) {
    return (
      inline.always(
        horner(
          r - 1.6,
          7.745450142783414e-4,
          0.022723844989269184,
          0.2417807251774506,
          1.2704582524523684,
          3.6478483247632045,
          5.769497221460691,
          4.630337846156546,
          1.4234371107496835,
        ),
      ) /
      inline.always(
        horner(
          r - 1.6,
          1.0507500716444169e-9,
          5.475938084995345e-4,
          0.015198666563616457,
          0.14810397642748008,
          0.6897673349851,
          1.6763848301838038,
          2.053191626637759,
          1,
        ),
      )
    );
  }
  return (
    horner(
      r - 5,
      2.0103343992922881e-7,
      2.7115555687434876e-5,
      0.0012426609473880784,
      0.026532189526576124,
      0.29656057182850487,
      1.7848265399172913,
      5.463784911164114,
      6.657904643501103,
    ) /
    horner(
      r - 5,
      2.0442631033899397e-15,
      1.421511758316446e-7,
      1.8463183175100548e-5,
      7.868691311456133e-4,
      0.014875361290850615,
      0.1369298809227358,
      0.599832206555888,
      1,
    )
  );
}

/** Φ⁻¹(u) */
export function normalScore(u: f64): f64 {
  const q = u - 0.5;
  if (!(abs(q) <= 0.425)) return u === 0 || u === 1 ? q * Infinity : copysign(tailScore(min(u, 1 - u)), q);
  const r = 0.180625 - q * q;
  return (
    (q *
      inline.always(
        horner(
          r,
          2509.0809287301227,
          33430.57558358813,
          67265.7709270087,
          45921.95393154987,
          13731.69376550946,
          1971.5909503065513,
          133.14166789178438,
          3.3871328727963665,
        ),
      )) /
    inline.always(
      horner(
        r,
        5226.495278852854,
        28729.085735721943,
        39307.89580009271,
        21213.794301586597,
        5394.196021424751,
        687.1870074920579,
        42.31333070160091,
        1,
      ),
    )
  );
}

/** Replaces each of the n probabilities at x by its normal score Φ⁻¹(u). */
export function normalScores(x: usize, n: usize): void {
  for (let p = x; p < x + n * 8; p += 8) store<f64>(p, inline.always(normalScore(load<f64>(p))));
}
