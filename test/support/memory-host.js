// A host without Node: files in a map, one thread and no room on disk. The test of portability bundles it for a browser.
import { sha256 } from "@noble/hashes/sha2.js";
import { COMMANDS } from "../../src/api/commands/all.js";
import { execute } from "../../src/api/execute.js";
import { hexOf } from "../../src/io/bytes.js";

const normalised = (path) => new URL(path, "memory:/").pathname.slice(1);

function memoryHost(files) {
  return {
    files: {
      open(path) {
        const bytes = files.get(path);
        const readAt = (into, position) => {
          const piece = bytes.subarray(position, position + into.length);
          into.set(piece);
          return piece.length;
        };
        return { path, size: bytes.length, readAt, hasChanged: () => false, close() {} };
      },
      about: (path) => files.get(path) && { kind: "file", size: files.get(path).length },
      folderOf: (path) => path.replace(/\/?[^/]*$/, ""),
      resolve: (folder, path) => normalised(`${folder}/${path}`),
      isAmong: (path, others) => [...others].includes(path),
      checkOutput() {},
      async writeWhole(written) {
        for (const [path, contents] of Object.entries(written))
          files.set(path, new Uint8Array(await new Blob([contents]).arrayBuffer()));
      },
    },
    sha256() {
      const hash = sha256.create();
      return { update: (bytes) => void hash.update(bytes), hex: () => hexOf(hash.digest()) };
    },
    gunzip: async function* (packed) {
      const pieces = [];
      for await (const piece of packed) pieces.push(piece);
      yield* new Blob(pieces).stream().pipeThrough(new DecompressionStream("gzip"));
    },
  };
}

/** A command's result as JSON, and the text of the result.json that it wrote, if any. `inputs` are in base64. */
globalThis.perform = async (inputs, name, model, options) => {
  const files = new Map(
    Object.entries(inputs).map(([path, text]) => [path, Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))]),
  );
  const command = COMMANDS.find((one) => one.name === name);
  const json = JSON.stringify(await execute(memoryHost(files), command, [model], options));
  return { json, paths: [...files.keys()], saved: new TextDecoder().decode(files.get("out/result.json")) };
};
