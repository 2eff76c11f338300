import type { Highs } from "highs";
import { unpacked } from "./parcels.js";

/** The solver's WebAssembly, as it stands in the page's file. In the engine's script it would slow every worker's start. */
let parcel: Blob | undefined;
let compiled: WebAssembly.Module | undefined;

/** A worker is given the parcel before anything else. */
export function keepSolver(given: Blob): void {
  parcel = given;
}

/** As `Host.solver`. */
export async function solver(): Promise<Highs> {
  const { default: load } = await import("highs");
  compiled ??= await WebAssembly.compile(
    await (await unpacked({ textContent: (await parcel?.text()) ?? "" })).arrayBuffer(),
  );
  const module = compiled;
  // The loader passes over its own options wasmBinary and wasmModule, and would fetch the binary. It never hears of a
  // failure here, so that is thrown from this side.
  return new Promise((settle, fail) => {
    const instantiateWasm = (imports: WebAssembly.Imports, take: (instance: WebAssembly.Instance) => void): void =>
      void WebAssembly.instantiate(module, imports).then(take).catch(fail);
    load({ instantiateWasm } as never).then(settle, fail);
  });
}
