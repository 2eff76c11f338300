import { bytesOf } from "../io/bytes.js";
import { DamagedStream, type Host } from "../io/host.js";
import { TemporaryFile } from "./disk-file.js";
import { distPath } from "./dist.js";
import { DISK } from "./files.js";
import { sha256 } from "./sha256.js";
import { WORKER_THREADS } from "./threads.js";

/** Node's stream and zlib are loaded only when they are used: most runs need neither, and start sooner. */
async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const unpacked = process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: 2 ** 20 });
  const source = process.getBuiltinModule("node:stream").Readable.from(packed, { objectMode: false });
  try {
    for await (const piece of source.on("error", (error) => unpacked.destroy(error)).pipe(unpacked))
      yield bytesOf(piece);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw String(code).startsWith("Z_") ? new DamagedStream(message) : error;
  } finally {
    source.destroy();
  }
}

/** The machine as Node gives it: its disk, its cores and a Redis queue. */
export const NODE_HOST: Host = {
  files: DISK,
  sha256,
  gunzip,
  solver: async () => (await import("highs")).default(),
  pagePath: () => distPath("groupcap.html"),
  spill: TemporaryFile.create,
  threads: WORKER_THREADS,
  queue: async (request) => (await import("./queue/submit.js")).runOnQueue(request),
};
