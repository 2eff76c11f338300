import type { Pass } from "../engine/pass.js";
import { SCAN_PASS } from "../engine/scan.js";

/** Every kind of pass that a helping thread can be asked for, by its name. Most runs need only the first. */
export const PASSES: Record<string, () => Promise<Pass<never, unknown>>> = {
  scan: async () => SCAN_PASS,
  tail: async () => (await import("../engine/tail-sums.js")).TAIL_PASS,
  variants: async () => (await import("../engine/variant-pass.js")).VARIANT_PASS,
  parts: async () => (await import("../allocation/passes/parts-pass.js")).PARTS_PASS,
};
