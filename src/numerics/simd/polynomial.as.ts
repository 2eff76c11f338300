/**
 * out = Σ over groups of m (c + Σ a x). `table` holds, for each group, c, the address of m (0 for none) and the count
 * of terms, then a and the address of x for each term; every entry takes 16 bytes. Sixteen values stay in registers.
 */
export function polynomial(out: usize, table: usize, groups: usize, n: usize): void {
  for (let i: usize = 0; i < n * 8; i += 128) {
    let entry = table;
    const o = out + i;
    for (let group: usize = 0; group < groups; group++) {
      let s0 = v128.load_splat<f64>(entry);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      let s4 = s0;
      let s5 = s0;
      let s6 = s0;
      let s7 = s0;
      const multiplier = <usize>load<u32>(entry, 8);
      const end = entry + 16 + <usize>load<u32>(entry, 12) * 16;
      for (entry += 16; entry < end; entry += 16) {
        const a = v128.load_splat<f64>(entry);
        const x = <usize>load<u32>(entry, 8) + i;
        s0 = f64x2.add(s0, f64x2.mul(a, v128.load(x)));
        s1 = f64x2.add(s1, f64x2.mul(a, v128.load(x, 16)));
        s2 = f64x2.add(s2, f64x2.mul(a, v128.load(x, 32)));
        s3 = f64x2.add(s3, f64x2.mul(a, v128.load(x, 48)));
        s4 = f64x2.add(s4, f64x2.mul(a, v128.load(x, 64)));
        s5 = f64x2.add(s5, f64x2.mul(a, v128.load(x, 80)));
        s6 = f64x2.add(s6, f64x2.mul(a, v128.load(x, 96)));
        s7 = f64x2.add(s7, f64x2.mul(a, v128.load(x, 112)));
      }
      if (multiplier) {
        const m = multiplier + i;
        s0 = f64x2.mul(s0, v128.load(m));
        s1 = f64x2.mul(s1, v128.load(m, 16));
        s2 = f64x2.mul(s2, v128.load(m, 32));
        s3 = f64x2.mul(s3, v128.load(m, 48));
        s4 = f64x2.mul(s4, v128.load(m, 64));
        s5 = f64x2.mul(s5, v128.load(m, 80));
        s6 = f64x2.mul(s6, v128.load(m, 96));
        s7 = f64x2.mul(s7, v128.load(m, 112));
      }
      if (group) {
        s0 = f64x2.add(s0, v128.load(o));
        s1 = f64x2.add(s1, v128.load(o, 16));
        s2 = f64x2.add(s2, v128.load(o, 32));
        s3 = f64x2.add(s3, v128.load(o, 48));
        s4 = f64x2.add(s4, v128.load(o, 64));
        s5 = f64x2.add(s5, v128.load(o, 80));
        s6 = f64x2.add(s6, v128.load(o, 96));
        s7 = f64x2.add(s7, v128.load(o, 112));
      }
      v128.store(o, s0);
      v128.store(o, s1, 16);
      v128.store(o, s2, 32);
      v128.store(o, s3, 48);
      v128.store(o, s4, 64);
      v128.store(o, s5, 80);
      v128.store(o, s6, 96);
      v128.store(o, s7, 112);
    }
  }
}
