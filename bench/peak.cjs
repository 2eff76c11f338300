// Loaded into a measured process: reports its peak memory, in kilobytes, on descriptor 3.
const { existsSync, readFileSync, writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

// On Linux, maxRSS starts from the parent's size.
const STATUS = "/proc/self/status";
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1] : process.resourceUsage().maxRSS;
if (isMainThread) process.on("exit", () => writeSync(3, String(peak())));
