import type { Pass } from "../engine/pass.js";
import { SCAN_PASS } from "../engine/scan.js";

/** Every kind of pass that a helping thread can be asked for, by its name. Most runs need only `scan`. */
export const PASSES: Record<string, () => Promise<Pass<never, unknown>>> = {
  calls: async () => (await import("../breach/call-pass.js")).CALL_PASS,
  moments: async () => (await import("../movement/moment-pass.js")).MOMENT_PASS,
  navs: async () => (await import("../planning/nav-pass.js")).NAV_PASS,
  scan: async () => SCAN_PASS,
  tail: async () => (await import("../engine/tail-sums.js")).TAIL_PASS,
  variants: async () => (await import("../engine/variant-pass.js")).VARIANT_PASS,
  parts: async () => (await import("../allocation/passes/parts-pass.js")).PARTS_PASS,
};
