import { utf8Bytes } from "../io/bytes.js";
import type { HostFiles, OpenFile } from "../io/host.js";

/** Bytes in memory as a file that never changes. */
export function fileOfBytes(path: string, bytes: Uint8Array): OpenFile {
  const readAt = (into: Uint8Array, position: number): number => {
    const piece = bytes.subarray(position, position + into.length);
    into.set(piece);
    return piece.length;
  };
  return { path, size: bytes.length, readAt, hasChanged: () => false, close() {} };
}

/** The files with a text in the place of one, which need not exist. The file itself is never written to. */
export function withDraft(files: HostFiles, draftPath: string, text: string): HostFiles {
  const bytes = utf8Bytes(text);
  return {
    ...files,
    open: (path, place) =>
      path === draftPath ? { ...fileOfBytes(path, bytes), isDraft: true } : files.open(path, place),
    about: (path) => (path === draftPath ? { kind: "file", size: bytes.length } : files.about(path)),
  };
}
