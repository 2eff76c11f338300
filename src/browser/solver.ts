import load, { type Highs } from "highs";
// Not by import(): the bundler would then copy each of its bytes as a property, which takes seconds.
import bytes from "highs/runtime";

/** The solver, from the bytes that the build put into the engine. */
export async function solver(): Promise<Highs> {
  const module = await WebAssembly.compile(bytes as BufferSource);
  return new Promise((resolve, reject) => {
    // The loader ignores its own option wasmBinary, and would fetch the file. This hook of Emscripten's comes first.
    const instantiateWasm = (imports: WebAssembly.Imports, take: (made: WebAssembly.Instance) => void): unknown =>
      WebAssembly.instantiate(module, imports).then(take, reject);
    load({ instantiateWasm } as never).then(resolve, reject);
  });
}
