import type { ByteSource } from "./host.js";

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { fatal: true });
const encoder = new TextEncoder();

/** Up to this length, building a string by hand is faster than a call of the decoder. */
const SHORT_TEXT = 24;

/** A new array of `length` bytes from `position` on, or of fewer at the end of the source. */
export function bytesAt(source: ByteSource, position: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(Math.min(length, source.size - position), 0));
  return bytes.subarray(0, source.readAt(bytes, position));
}

/** The memory of a typed array as bytes, without a copy. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** For reading numbers out of the bytes. */
export function dataView({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** A copy of the pieces, one after another. */
export function joinedBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  return joinedIn(pieces, (length) => new Uint8Array(length));
}

/** As `joinedBytes`, in the room that `roomFor` gives. */
export function joinedIn<Room extends Uint8Array>(
  pieces: readonly Uint8Array[],
  roomFor: (length: number) => Room,
): Room {
  const whole = roomFor(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/**
 * The bytes to skip before a copy `at` some offset, so that it lies within its 8-byte words as `bytes` does. To or from
 * shared memory, any other copy goes byte by byte, eight times as slowly.
 */
export function gapToAlign(bytes: ArrayBufferView, at = 0): number {
  return (bytes.byteOffset - at) & 7;
}

/** Two lower-case digits for each byte. */
export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** A character for each byte, whatever the encoding: for looking at marks and digits. */
export function latin1Text(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  let text = "";
  for (let at = start; at < Math.min(end, bytes.length); at++) text += String.fromCharCode(bytes[at]);
  return text;
}

/** Bytes that are not UTF-8 become the replacement character. */
export function utf8Text(bytes: Uint8Array, start = 0, end: number = bytes.length): string {
  let text = "";
  let at = start;
  if (end - start <= SHORT_TEXT) for (; at < end && bytes[at] < 128; at++) text += String.fromCharCode(bytes[at]);
  return at === end ? text : decoder.decode(bytes.subarray(start, end));
}

/** Without a byte-order mark. */
export function utf8Bytes(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

/** Every chunk of a large table is searched for bytes beyond ASCII, so many at a time. */
const GROUP = 16;
const HIGH_BITS = 0x80808080;

function groupBits(view: DataView, at: number): number {
  return (
    view.getInt32(at, true) | view.getInt32(at + 4, true) | view.getInt32(at + 8, true) | view.getInt32(at + 12, true)
  );
}

/** Whether no byte is above 127. */
export function isAscii(bytes: Uint8Array): boolean {
  const view = dataView(bytes);
  const whole = bytes.length - (bytes.length % GROUP);
  for (let at = 0; at < whole; at += GROUP) if ((groupBits(view, at) & HIGH_BITS) !== 0) return false;
  for (let at = whole; at < bytes.length; at++) if (bytes[at] > 127) return false;
  return true;
}

/** The bytes with each long stretch of ASCII cut short, which leaves them as valid in UTF-8 as they were. */
function withLessAscii(bytes: Uint8Array): Uint8Array {
  const view = dataView(bytes);
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  let at = 0;
  for (let wasAscii = true; at + GROUP <= bytes.length; at += GROUP) {
    const isPlain = (groupBits(view, at) & HIGH_BITS) === 0;
    if (!isPlain) for (let i = 0; i < GROUP; i++) kept[length++] = bytes[at + i];
    else if (!wasAscii) kept[length++] = bytes[at];
    wasAscii = isPlain;
  }
  kept.set(bytes.subarray(at), length);
  return kept.subarray(0, length + bytes.length - at);
}

/** False also where the bytes end inside a character. */
export function isUtf8(bytes: Uint8Array): boolean {
  try {
    if (!isAscii(bytes)) strictDecoder.decode(withLessAscii(bytes));
    return true;
  } catch {
    return false;
  }
}
