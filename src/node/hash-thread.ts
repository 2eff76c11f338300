// The entry of a thread that hashes large inputs while the others compute.
import { parentPort } from "node:worker_threads";
import { digestOf } from "../io/digest.js";
import type { ByteSource } from "../io/host.js";
import { DescriptorSource } from "./disk-file.js";
import { sha256 } from "./sha256.js";

parentPort?.on("message", (sources: ByteSource[]) =>
  parentPort?.postMessage(sources.map((source) => digestOf(sha256(), DescriptorSource.arrived(source)))),
);
