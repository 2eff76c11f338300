// Changes to an open group, and a sweep, against a full run in the same process.
import { open, run, whatif } from "../dist/index.js";
import { fixed, median, millisecondsOf } from "./measure.js";
import { leafColumns, treeModel, writeWorkload } from "./workload.js";

export default async function bench(folder, { scenarios = 1_000_000, leaves = 200 }) {
  const model = writeWorkload(folder, treeModel(leaves), leafColumns(scenarios, leaves));
  const medianOf = async (count, work) => {
    const times = [];
    for (let i = 0; i < count; i++) times.push(await millisecondsOf(() => work(i)));
    return median(times);
  };
  const full = await medianOf(7, () => run(model));
  const report = (name, time) =>
    console.log(`${name.padEnd(44)} ${fixed(time, 0).padStart(6)} ms, ${fixed(time / full, 3)} full runs`);
  report("a full run", full);
  const group = await open(model);
  report(
    "a leaf's limit, changed for the first time",
    await medianOf(21, (i) => group.figures({ [`L${(9 * i) % leaves}.maxTransfer`]: 60 })),
  );
  report("the same limit, changed again", await medianOf(21, (i) => group.figures({ "L7.maxTransfer": 40 + i })));
  await group.close();
  report(
    "a sweep of 100 points, with loading",
    await medianOf(3, () => whatif(model, { sweep: { "L7.maxTransfer": { from: 0, to: 150, points: 100 } } })),
  );
  report("every limit priced, with loading", await medianOf(3, () => whatif(model, { limits: true })));
}
