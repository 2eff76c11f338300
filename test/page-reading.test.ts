// How the single file's workers get at bytes, without a browser. Node's zlib and plain arrays give what is expected.
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { blobFile } from "../src/browser/blob-source.js";
import { gunzip } from "../src/browser/gunzip.js";
import { throttled } from "../src/browser/progress.js";
import { DamagedStream } from "../src/io/host.js";
import { newVector, withScratch } from "../src/numerics/scratch.js";
import { reasonOf } from "../src/workbench/reason.js";

async function unpacked(bytes, step = 2 ** 20) {
  async function* packed() {
    for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
  }
  const pieces = [];
  for await (const piece of gunzip(packed())) pieces.push(piece);
  return Buffer.concat(pieces);
}

describe("gzip", () => {
  it("gives what zlib gives, in any members and pieces, and with zeros after it", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.string({ size: "large" }), fc.constantFrom(0, 1, 9)), { minLength: 1, maxLength: 4 }),
        fc.integer({ min: 1, max: 300 }),
        fc.constantFrom(0, 0, 1, 3, 512),
        async (members, step, zeros) => {
          const bytes = Buffer.concat([
            ...members.map(([text, level]) => gzipSync(text, { level })),
            Buffer.alloc(zeros),
          ]);
          expect(await unpacked(bytes, step)).toEqual(gunzipSync(bytes));
        },
      ),
    ));

  // Stored as they are, other digits still unpack: only the checksum shows them.
  const member = gzipSync("Life\n100\n200\n", { level: 0 });
  const two = Buffer.concat([member, member]);

  it.each([two.indexOf("100"), two.lastIndexOf("100"), member.length - 1, two.length - 4])(
    "refuses a change of byte %i",
    (at) => expect(unpacked(two.with(at, two[at] ^ 2))).rejects.toThrow(DamagedStream),
  );

  it("refuses every cut but that between two members", async () => {
    for (let end = 2; end < two.length; end++)
      if (end !== member.length) await expect(unpacked(two.subarray(0, end)), `${end}`).rejects.toThrow(DamagedStream);
  });
});

describe("a given file", () => {
  const contents = new Uint8Array(Uint32Array.from({ length: 5_000_001 }, (_, i) => i).buffer);
  const slice = (from, to) => ({ from, to, size: Math.min(to, contents.length) - from });
  const readAsArrayBuffer = vi.fn(({ from, to }) => contents.slice(from, to).buffer);
  vi.stubGlobal(
    "FileReaderSync",
    class {
      readAsArrayBuffer = readAsArrayBuffer;
    },
  );
  const opened = () => blobFile("t", { size: contents.length, slice });

  it("gives its bytes at any position", () => {
    const file = opened();
    fc.assert(
      fc.property(fc.nat(contents.length + 9), fc.nat(400_000), (position, length) => {
        const into = new Uint8Array(length);
        const read = into.subarray(0, file.readAt(into, position));
        return Buffer.compare(read, contents.subarray(position, position + length)) === 0;
      }),
    );
  });

  it("takes few calls of the reader for many small reads", () => {
    const file = opened();
    readAsArrayBuffer.mockClear();
    for (let at = 0; at < contents.length; at += 800) file.readAt(new Uint8Array(800), at);
    expect(readAsArrayBuffer.mock.calls.length).toBeLessThan(10);
  });

  const afterItsStart = (pull) => () =>
    new ReadableStream({ type: "bytes", start: (stream) => stream.enqueue(contents.slice(0, 2_500_000)), pull });

  it.each([
    ["works", () => new Blob([contents]).stream(), false],
    ["stalls", afterItsStart(() => {}), true],
    ["fails", afterItsStart((stream) => stream.error(new Error())), true],
    ["cannot fill a buffer", () => new ReadableStream(), true],
  ])("is read whole and in order if its stream %s", async (_, stream, needsReader) => {
    readAsArrayBuffer.mockClear();
    const pieces = [];
    for await (const piece of blobFile("t", { size: contents.length, slice, stream }).inOrder(2 ** 20))
      pieces.push(piece.slice());
    expect(Buffer.compare(Buffer.concat(pieces), contents)).toBe(0);
    expect(readAsArrayBuffer.mock.calls.length > 0).toBe(needsReader);
  });

  it.each([
    [new DOMException("", "NotReadableError"), /t: the file has changed or moved/],
    [new RangeError("Array buffer allocation failed"), /t: the memory has run out/],
  ])("says why it cannot be read", (error, reason) => {
    readAsArrayBuffer.mockImplementationOnce(() => {
      throw error;
    });
    expect(() => opened().readAt(new Uint8Array(1), 0)).toThrow(reason);
  });
});

it("a want of memory is called that, and no other failure is", () => {
  const thrownBy = (work) => {
    try {
      work();
    } catch (error) {
      return error;
    }
  };
  const wants = [() => new ArrayBuffer(2 ** 50), () => withScratch(() => newVector(2 ** 30))].map(thrownBy);
  // The last is Firefox's.
  for (const error of [...wants, "out of memory"]) expect(reasonOf(error)).toMatch(/the memory has run out/);
  expect(reasonOf(new RangeError("Invalid array length"))).toBe("Invalid array length");
});

it("progress is passed on ten times a second, and at once for a new task", () => {
  const heard = [];
  let time = 0;
  const report = throttled(
    (task) => heard.push(`${task} ${time}`),
    () => time,
  );
  for (; time < 260; time += 10) report(time < 230 ? "a" : "b", 0.5);
  expect(heard).toEqual(["a 0", "a 100", "a 200", "b 230"]);
});
