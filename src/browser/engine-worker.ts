import type { Progress } from "../io/host.js";
import { isOutOfMemory } from "../model/faults.js";
import type { Reply } from "../workbench/protocol.js";
import type { Checksums, FromWorker, ToWorker } from "./messages.js";

interface WorkerEvents {
  onReply(reply: Reply): void;
  onProgress: Progress;
  /** It gains those of the blocks that the worker reads. */
  checksums: Checksums;
  /** It has failed, and is told why in a sentence. */
  onEnd(why: string): void;
}

/** For a browser in which the engine does not start. `reason` is the browser's own. */
function cannotRun(reason: string): string {
  const remedy = isOutOfMemory(reason)
    ? "It has too little memory: close other tabs and programs, or use a 64-bit browser."
    : "It needs workers and WebAssembly, which may be turned off here. Open this file in a current Edge, Chrome or Firefox, or use the groupcap command.";
  return `This browser cannot run groupcap's engine${reason && ` (${reason})`}. ${remedy}`;
}

let solver: Blob | undefined;

function newWorker(engine: string): Worker {
  const worker = new Worker(engine);
  solver ??= new Blob([document.getElementById("solver")?.textContent ?? ""]);
  worker.postMessage({ solver } satisfies ToWorker);
  return worker;
}

/** A worker that was started ahead, and has been told nothing. */
let spare: { worker: Worker; hasStarted: boolean } | undefined;

/** A worker that runs the script at the address `engine`. */
export function startWorker(engine: string, { onReply, onProgress, checksums, onEnd }: WorkerEvents): Worker {
  const own = spare ?? { worker: newWorker(engine), hasStarted: false };
  const { worker } = own;
  spare = undefined;
  worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
    if ("hasStarted" in data) own.hasStarted = true;
    else if ("reply" in data) onReply(data.reply);
    else if ("checksums" in data) for (const [block, crc] of data.checksums) checksums.set(block, crc);
    else onProgress(data.task, data.share);
  };
  worker.onmessageerror = () => onEnd("An answer was too large for the memory of this page.");
  worker.onerror = (event) => {
    event.preventDefault();
    onEnd(own.hasStarted ? `The engine has failed (${event.message}).` : cannotRun(event.message ?? ""));
  };
  return worker;
}

/** Starts the first worker while the user chooses files. `onFailure` is told if this browser cannot run the engine. */
export function startAhead(engine: string, onFailure: (why: string) => void): void {
  try {
    const own = { worker: newWorker(engine), hasStarted: false };
    own.worker.onmessage = () => {
      own.hasStarted = true;
    };
    own.worker.onerror = (event) => {
      event.preventDefault();
      spare = undefined;
      onFailure(cannotRun(event.message ?? ""));
    };
    spare = own;
  } catch (error) {
    onFailure(cannotRun((error as Error).message));
  }
}
