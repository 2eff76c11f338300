import { CommanderError } from "commander";
import { unfinished } from "../node/output.js";
import { printError } from "./print.js";
import { buildProgram } from "./program.js";

/** The signals that ask a program to stop, with their numbers. SIGBREAK is Windows' own, and SIGQUIT is not there. */
const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15, SIGBREAK: 21 };

function stop(signal: keyof typeof SIGNALS): void {
  unfinished.discard();
  process.exit(128 + SIGNALS[signal]);
}

// A handler is set only while files are written: at other times it would keep Ctrl-C from stopping a long calculation.
unfinished.onChange = (writing) => {
  for (const signal of Object.keys(SIGNALS)) process[writing ? "on" : "off"](signal, stop);
};

buildProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : printError(error);
  });
