#!/usr/bin/env node
// The command's entry.
import { spareTheCores } from "../node/engine-flags.js";
import { PackedProgram } from "../node/program-pack.js";

spareTheCores();
new PackedProgram(__dirname, require).load("./main.js");
// Once all is written, there is no need to take the heap apart.
process.once("beforeExit", () => process.exit());
