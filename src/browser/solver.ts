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
  // It makes an address for its binary even when it is given one, and a worker from a Blob has none to start from.
  return load({ wasmBinary: new Uint8Array(await binary.arrayBuffer()), locateFile: (name: string) => name } as never);
}
