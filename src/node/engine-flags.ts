import { setFlagsFromString } from "node:v8";

/**
 * By default V8 collects young objects and compiles warm functions on threads of its own. A run keeps the cores busy
 * itself and is soon over, so those threads take more than they give. It holds for the whole process, so only the
 * command sets it, and never the library.
 */
export function spareTheCores(): void {
  // Node's own modules have a code cache too, which holds only under the default flags. So they are loaded first.
  process.getBuiltinModule("node:worker_threads");
  void process.stderr;
  setFlagsFromString("--no-parallel-scavenge");
  // Later versions of V8 have no such flag, and would say so.
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=1000000");
}
