// Reads a file once, on every core, and does nothing with it.
const { fstatSync, openSync, readSync } = require("node:fs");
const { availableParallelism } = require("node:os");
const { isMainThread, Worker, workerData } = require("node:worker_threads");

const PIECE = 2 ** 19;
const { fd, turn } = isMainThread
  ? { fd: openSync(process.argv[2]), turn: new Int32Array(new SharedArrayBuffer(4)) }
  : workerData;
const helpers = isMainThread
  ? Array.from({ length: availableParallelism() - 1 }, () => new Worker(__filename, { workerData: { fd, turn } }))
  : [];
const { size } = fstatSync(fd);
const piece = Buffer.alloc(PIECE);
for (let at = PIECE * Atomics.add(turn, 0, 1); at < size; at = PIECE * Atomics.add(turn, 0, 1))
  readSync(fd, piece, 0, PIECE, at);
for (const helper of helpers) helper.unref();
