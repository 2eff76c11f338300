// DecompressionStream refuses a gzip file of several members, and fflate looks at no member's checksum.
import { Gunzip } from "fflate";
import { dataView, joinedBytes } from "../io/bytes.js";
import { crcOf } from "../io/crc.js";
import { DamagedStream } from "../io/host.js";
import { isOutOfMemory } from "../model/faults.js";
import { totalOf } from "../numerics/statistics.js";

/** Unpacked at a time. It may grow a thousandfold. */
const STEP = 2 ** 15;
/** The least size of a piece that is handed on, but for the last. */
const PIECE = 2 ** 20;
/** A member ends with the CRC-32 and the size of its contents. */
const TRAILER = 8;
/** The packed bytes that are kept for finding a trailer: a step, and the longest header of the next member. */
const RECENT = 4 * STEP;

/** Unpacks the members of a gzip file, and holds each to its trailer. */
class Members {
  pieces: Uint8Array[] = [];
  /** Set once the zeros are met with which some tools pad a file. */
  hasEnded = false;
  private readonly stream = new Gunzip((piece) => this.take(piece));
  private crc = 0;
  private size = 0;
  private recent: Uint8Array = new Uint8Array(0);
  private pushed = 0;

  constructor() {
    this.stream.onmember = (offset) => this.endMember(this.recent.length - (this.pushed - offset));
  }

  push(bytes: Uint8Array): void {
    this.recent = joinedBytes([this.recent.subarray(-RECENT), bytes]);
    this.pushed += bytes.length;
    try {
      this.stream.push(bytes);
    } catch (error) {
      if (error instanceof DamagedStream || isOutOfMemory(error)) throw error;
      this.hasEnded = this.isPadded();
      if (!this.hasEnded) throw new DamagedStream((error as Error).message);
    }
  }

  finish(): void {
    if (!this.hasEnded && !this.isPadded()) this.endMember(this.recent.length);
  }

  private take(piece: Uint8Array): void {
    this.crc = crcOf(piece, this.crc);
    this.size = (this.size + piece.length) | 0;
    this.pieces.push(piece);
  }

  private isTrailerBefore(end: number): boolean {
    const view = dataView(this.recent);
    return end >= TRAILER && view.getInt32(end - 8, true) === this.crc && view.getInt32(end - 4, true) === this.size;
  }

  /** The trailer of an empty member is itself all zeros, and proves nothing. */
  private isPadded(): boolean {
    for (let end = this.recent.length - 1; this.size !== 0 && end >= 0 && this.recent[end] === 0; end--)
      if (this.isTrailerBefore(end)) return true;
    return false;
  }

  private endMember(end: number): void {
    if (!this.isTrailerBefore(end)) throw new DamagedStream("its contents do not match its checksum");
    [this.crc, this.size] = [0, 0];
  }
}

/** As `Host.gunzip`. */
export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const members = new Members();
  for await (const bytes of packed)
    for (let at = 0; at < bytes.length && !members.hasEnded; at += STEP) {
      members.push(bytes.subarray(at, at + STEP));
      if (totalOf(members.pieces, ({ length }) => length) >= PIECE) yield joinedBytes(members.pieces.splice(0));
    }
  members.finish();
  const rest = joinedBytes(members.pieces);
  if (rest.length > 0) yield rest;
}
