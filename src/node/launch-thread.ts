// The entry of a helping thread, which is told the module of the program that it is to run.
import { workerData } from "node:worker_threads";
import { PackedProgram } from "./program-pack.js";

new PackedProgram(__dirname, require).load(workerData);
