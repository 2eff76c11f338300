#!/usr/bin/env node
// The command's entry.
import { PackedProgram } from "../node/program-pack.js";

new PackedProgram(__dirname, require).load("./main.js");
