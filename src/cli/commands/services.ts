import { inert } from "../../report/terminal-text.js";
import type { Command } from "../command.js";
import { ATTRIBUTION, number, TAIL_FLAGS } from "../flags.js";

export const serve: Command = {
  usage: "serve <model>",
  summary: "open the what-if workbench in a browser, on this machine only",
  flags: [
    { flags: "--port <number>", help: "the port on 127.0.0.1 (default: any free one)", read: number },
    { flags: "--memory <MB>", help: "what may be kept to answer changes faster (default: 512)", read: number },
    ...TAIL_FLAGS,
    ATTRIBUTION,
  ],
  examples: ["serve model.yaml", "serve model.yaml --port 8080"],
  async run([model], options) {
    process.stdout.write(`${await (await import("../../server/serve.js")).serve(model, options)}\n`);
    process.stderr.write("Open that address in a browser. Ctrl-C stops the server.\n");
    return undefined;
  },
};

export const worker: Command = {
  usage: "worker",
  summary: "take the jobs of sweeps, cases and repeats from a queue",
  flags: [
    { flags: "--queue <url>", help: "redis://[:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS" },
    { flags: "--shared <dir>", help: "the only folder from which inputs are read (default: this one)" },
    { flags: "--threads <count>", help: "jobs at a time (default: one a core, up to 8)", read: number },
  ],
  examples: ["worker --queue redis://localhost:6379 --shared /data/q4"],
  async run(_, options) {
    await (await import("../../api/worker.js")).startWorker(options, (line) =>
      process.stderr.write(`${inert(line)}\n`),
    );
    return undefined;
  },
};
