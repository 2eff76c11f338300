/** A read that takes longer is given up. */
const PATIENCE_MS = 1000;

/** Undefined if the stream has ended or stalled. Now and then, Chromium never settles a read. */
function readInto(
  reader: ReadableStreamBYOBReader,
  room: Uint8Array<ArrayBuffer>,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  return new Promise((settle, fail) => {
    const timer = setTimeout(() => {
      reader.cancel().catch(() => {});
      settle(undefined);
    }, PATIENCE_MS);
    reader
      .read(room)
      .then(({ value, done }) => settle(done ? undefined : value), fail)
      .finally(() => clearTimeout(timer));
  });
}

/**
 * The start of a Blob in pieces of `size` bytes, all in one buffer, which takes half the time of filling fresh memory.
 * It ends after a whole piece if the browser has no such stream, or the stream fails: the caller reads what is left.
 */
export async function* streamed(blob: Blob, size: number): AsyncGenerator<Uint8Array> {
  let reader: ReadableStreamBYOBReader | undefined;
  try {
    reader = blob.stream().getReader({ mode: "byob" });
    let buffer = new ArrayBuffer(size);
    for (let left = blob.size; left > 0; left -= size) {
      const length = Math.min(size, left);
      for (let filled = 0; filled < length; ) {
        const read = await readInto(reader, new Uint8Array(buffer, filled, length - filled));
        if (!read) return;
        buffer = read.buffer;
        filled += read.length;
      }
      yield new Uint8Array(buffer, 0, length);
    }
  } catch {
    // If the file cannot be read at all, the caller meets that too, and says so.
  } finally {
    reader?.cancel().catch(() => {});
  }
}
