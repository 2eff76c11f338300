import type { Highs } from "highs";
import { unpacked } from "./parcels.js";

/** The solver's WebAssembly, as it stands in the page's file. In the engine's script it would slow every worker's start. */
let parcel: Blob | undefined;

/** A worker is given the parcel before anything else. */
export function keepSolver(given: Blob): void {
  parcel = given;
}

/** As `Host.solver`. */
export async function solver(): Promise<Highs> {
  const { default: load } = await import("highs");
  const binary = await unpacked({ textContent: (await parcel?.text()) ?? "" });
  return load({ wasmBinary: new Uint8Array(await binary.arrayBuffer()) } as never);
}
