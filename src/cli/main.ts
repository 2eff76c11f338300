import { CommanderError } from "commander";
import { unfinished } from "../node/output.js";
import { printError } from "./print.js";
import { buildProgram } from "./program.js";

function stop(signal: NodeJS.Signals): void {
  unfinished.discard();
  process.exit(signal === "SIGINT" ? 130 : 143);
}

// A handler is set only while files are written: at other times it would keep Ctrl-C from stopping a long calculation.
unfinished.onChange = (writing) => {
  for (const signal of ["SIGINT", "SIGTERM"]) process[writing ? "on" : "off"](signal, stop);
};
// A reader such as head may stop listening.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? 0 : printError(error)),
);

buildProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : printError(error);
  });
