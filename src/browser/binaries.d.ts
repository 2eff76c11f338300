/** The build puts the solver's WebAssembly into the engine. */
declare module "highs/runtime" {
  const bytes: Uint8Array;
  export default bytes;
}
