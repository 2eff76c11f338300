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
