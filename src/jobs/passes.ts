import type { Pass } from "../engine/pass.js";
import { SCAN_PASS } from "../engine/scan.js";

/** Every kind of pass that a helping thread can be asked for, by its name. Most runs need only the first. */
export const PASSES: Record<string, () => Promise<Pass<never, unknown>>> = {
  scan: async () => SCAN_PASS,
  parts: async () => (await import("../allocation/passes/parts-pass.js")).PARTS_PASS,
  variants: async () => (await import("../engine/variants.js")).VARIANT_PASS,
};
