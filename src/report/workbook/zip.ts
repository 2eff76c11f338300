import { unzipSync, Zip, type ZipInputFile } from "fflate";
import { dataView, joinedBytes, utf8Bytes, utf8Text } from "../../io/bytes.js";

const DEFLATED = 8;
/** A gzip stream without a name is deflated bytes between these two, and its trailer starts with their CRC-32. */
const GZIP = { header: 10, trailer: 8 };

/** The platform's own compression is several times as fast as a script's, and works beside the calling thread. */
async function deflated(filename: string, bytes: Uint8Array): Promise<{ entry: ZipInputFile; body: Uint8Array }> {
  const pieces: Uint8Array[] = [];
  const reader = new Blob([bytes as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new CompressionStream("gzip"))
    .getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) pieces.push(next.value);
  const packed = joinedBytes(pieces);
  const crc = dataView(packed).getUint32(packed.length - GZIP.trailer, true);
  return {
    entry: { filename, size: bytes.length, crc, compression: DEFLATED },
    body: packed.subarray(GZIP.header, -GZIP.trailer),
  };
}

/** A zip archive with the text of some of its files changed, by their paths. */
export async function withEdits(
  archive: Uint8Array,
  edits: ReadonlyMap<string, (text: string) => string>,
): Promise<Uint8Array> {
  const files = await Promise.all(
    Object.entries(unzipSync(archive)).map(([path, bytes]) => {
      const edit = edits.get(path);
      return deflated(path, edit ? utf8Bytes(edit(utf8Text(bytes))) : bytes);
    }),
  );
  const pieces: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  for (const { entry, body } of files) {
    zip.add(entry);
    entry.ondata?.(null, body as Uint8Array<ArrayBuffer>, true);
  }
  zip.end();
  return joinedBytes(pieces);
}
