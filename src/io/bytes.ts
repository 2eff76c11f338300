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
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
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

/** Looks at four bytes at a time, since every chunk of a large table passes here. */
export function isAscii(bytes: Uint8Array): boolean {
  const view = dataView(bytes);
  const whole = bytes.length - (bytes.length % 4);
  let bits = 0;
  for (let at = 0; at < whole; at += 4) bits |= view.getInt32(at, true);
  for (let at = whole; at < bytes.length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

/** False also where the bytes end inside a character. */
export function isUtf8(bytes: Uint8Array): boolean {
  try {
    if (!isAscii(bytes)) strictDecoder.decode(bytes);
    return true;
  } catch {
    return false;
  }
}
