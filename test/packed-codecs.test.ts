// The kernels that unpack pages, against the reference ZSTD, hyparquet's Snappy, lz4js and zlib's CRC-32.
import { crc32 } from "node:zlib";
import { compress, decompress, init } from "@bokuweb/zstd-wasm";
import fc from "fast-check";
import { snappyUncompress } from "hyparquet";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import lz4 from "lz4js";
import seedrandom from "seedrandom";
import { describe, expect, it } from "vitest";
import { unpacker } from "../src/io/packed/codecs.js";
import { kernels, newBytes, withScratch } from "../src/numerics/scratch.js";

await init();

const doubles = (value) => (size, random) =>
  new Uint8Array(Float64Array.from({ length: Math.ceil(size / 8) }, () => value(random)).buffer, 0, size);
const bytes = (value) => (size, random) => Uint8Array.from({ length: size }, (_, i) => value(random, i));
const KINDS = [
  doubles((random) => 100 + 30 * random.double()),
  doubles((random) => Math.round(1e4 * random()) / 100),
  doubles((random) => (random() < 0.9 ? 0 : random.double())),
  bytes((random) => 256 * random()),
  bytes((random) => -2 * Math.log(random())),
  bytes((random, i) => (random() < 0.01 ? 256 * random() : i % 5)),
  bytes(() => 7),
  (size) => new Uint8Array(Float64Array.from({ length: size }, (_, i) => i).buffer, 0, size),
];
const samples = (most) =>
  fc
    .tuple(
      fc.constantFrom(...KINDS),
      fc.oneof(fc.integer({ min: 1, max: 600 }), fc.integer({ min: 1, max: most })),
      fc.nat(),
    )
    .map(([kind, size, seed]) => kind(size, seedrandom.alea(String(seed))));

function inScratch(values) {
  const copy = newBytes(values.length);
  copy.set(values);
  return copy;
}

const MARGIN = 4096;

/** Undefined if it is refused. What lies beyond the room that the unpacker took must stay as it was. */
const unpacked = (codec, packed, size, wanted = size) =>
  withScratch(() => {
    const input = inScratch(packed);
    const room = size + (codec === "ZSTD" ? kernels.zstdStateBytes() : 0) + 512;
    const beyond = withScratch(() =>
      newBytes(room + MARGIN)
        .subarray(room)
        .fill(0xa5),
    );
    let out;
    try {
      out = Buffer.from(unpacker(codec, input, size)(wanted));
    } catch (error) {
      expect(error).not.toBeInstanceOf(WebAssembly.RuntimeError);
    }
    expect(beyond.every((byte) => byte === 0xa5) && Buffer.from(input).equals(packed)).toBe(true);
    return out;
  });

const PACKERS = {
  ZSTD: (values, level) => compress(values, level),
  SNAPPY: (values) => snappyCompress(values),
  LZ4_FRAME: (values) => Uint8Array.from(lz4.compress(values)),
};
const levels = fc.constantFrom(-3, 1, 3, 9, 16);

describe.each(Object.entries(PACKERS))("%s", (codec, pack) => {
  it("gives back what was packed", () =>
    fc.assert(
      fc.property(samples(400_000), levels, (values, level) =>
        unpacked(codec, pack(values, level), values.length).equals(values),
      ),
    ));

  it("refuses a stream that is cut, or longer than its room", () =>
    fc.assert(
      fc.property(samples(3000), levels, fc.nat(), (values, level, cut) => {
        const packed = pack(values, level);
        expect(unpacked(codec, packed.subarray(0, 1 + (cut % (packed.length - 1))), values.length)).toBeUndefined();
        expect(unpacked(codec, packed, values.length - 1)).toBeUndefined();
      }),
    ));

  it("reads damaged bytes as the other reader does, or refuses them", () =>
    fc.assert(
      fc.property(samples(3000), levels, fc.nat(), (values, level, seed) => {
        const [random, whole] = [seedrandom.alea(String(seed)), pack(values, level)];
        for (let trial = 0; trial < 20; trial++) {
          const packed = whole.slice();
          packed[Math.floor(packed.length * random() ** 3)] ^= 1 << (8 * random());
          const ours = unpacked(codec, packed, values.length);
          if (!ours || codec === "LZ4_FRAME") continue;
          const theirs = codec === "ZSTD" ? decompress(packed) : new Uint8Array(values.length);
          if (codec === "SNAPPY") snappyUncompress(packed, theirs);
          expect(ours.equals(theirs)).toBe(true);
        }
      }),
    ));
});

describe("ZSTD's frames", () => {
  const values = KINDS[0](400_000, seedrandom.alea("frames"));

  it("are unpacked only as far as is wanted", () =>
    expect(unpacked("ZSTD", compress(values, 3), values.length, 10).equals(values.subarray(0, 131_072))).toBe(true));

  it("may follow each other, with others to skip between them", () => {
    const skipped = Buffer.from("532a4d1802000000ffff", "hex");
    const packed = Buffer.concat([compress(values.subarray(0, 999), 1), skipped, compress(values.subarray(999), 1)]);
    expect(unpacked("ZSTD", packed, values.length).equals(values)).toBe(true);
  });

  it("are held to their checksum", () => {
    // From the zstd command, which states no size when it reads a pipe.
    const text = "Own funds, less the SCR, are the surplus: 0123456789";
    const packed = Buffer.from(
      "28b52ffd0458a101004f776e2066756e64732c206c65737320746865205343522c206172652074686520737572706c75733a20303132333435363738396370538a",
      "hex",
    );
    expect(String(unpacked("ZSTD", packed, text.length))).toBe(text);
    packed[20] ^= 1;
    expect(unpacked("ZSTD", packed, text.length)).toBeUndefined();
  });
});

it.runIf(crc32)("CRC-32 is that of zlib", () =>
  fc.assert(
    fc.property(samples(5000), (values) =>
      withScratch(() => kernels.crc32(inScratch(values).byteOffset, values.length, 0) >>> 0 === crc32(values)),
    ),
  ),
);
