import type { Hash } from "../io/host.js";

/** Node's crypto is loaded only when it is used: most runs need none, and start sooner. */
export function sha256(): Hash {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  return { update: (bytes) => void hash.update(bytes), hex: () => hash.digest("hex") };
}
