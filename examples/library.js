// A model as an object, with scenarios as columns. Run it with: node examples/library.js
import { run } from "groupcap";

// Constructed data: two lines whose NAVs go round in circles, a third of a turn apart.
const wave = (base, size, phase) => Float64Array.from({ length: 10_000 }, (_, i) => base + size * Math.sin(i + phase));

const model = {
  hierarchy: [{ id: "Group" }, { id: "Life", parent: "Group", nav: 100 }, { id: "Motor", parent: "Group", nav: 50 }],
  rules: { nodes: { Life: { maxTransfer: 80 } } },
};
const { group, nodes } = await run(model, { scenarios: { Life: wave(100, 60, 0), Motor: wave(50, 30, 2.1) } });

console.log(`SCR ${group.scr.toFixed(2)}, ratio ${(100 * group.ratio).toFixed(0)}%`);
for (const { id, smoothed } of nodes) console.log(id, smoothed.attributed.toFixed(2));
