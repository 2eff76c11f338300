import type { Capacity } from "../io/host.js";

/** What the page takes on. Three workers may each hold the values, at 8 bytes apiece: see docs/page.md. */
export const CAPACITY: Capacity = { values: 50_000_000, scenarios: 5_000_000, cells: 3_000_000 };
