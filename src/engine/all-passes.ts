import type { PassRunner } from "./pass.js";
import type { Scanner } from "./scan.js";
import type { VariantScanner } from "./variants.js";

/** What a question of many passes needs of the threads. `ScanThreads` has it all. */
export interface Passes {
  scan: Scanner;
  variants: VariantScanner;
  pass: PassRunner;
  /** Does some work whose passes report their progress under the name `task`. */
  during<T>(task: string, work: () => Promise<T>): Promise<T>;
  /** For work between passes, with the share done from 0 to 1. */
  progress?: (task: string, share: number) => void;
}
