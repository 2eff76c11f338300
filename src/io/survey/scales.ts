import { listed } from "../../model/faults.js";
import { median } from "../../numerics/statistics.js";
import { type FileSurvey, figure } from "./findings.js";
import { ROUGH_VALUES, UNIT_NAMES } from "./words.js";

/** Files that differ by less than this from the next in size are taken to share a unit. */
const SAME_UNIT = 30;
/** From this ratio to the other files on, a file that states no unit is rescaled. Below it, the model only asks. */
const OTHER_UNIT = 100;
const MILLION = 1e6;

/** Runs of files whose sizes lie close together, the smallest first. */
function clustersOf(files: readonly FileSurvey[], sizeOf: (file: FileSurvey) => number): FileSurvey[][] {
  const clusters: FileSurvey[][] = [];
  const sorted = files.toSorted((a, b) => sizeOf(a) - sizeOf(b));
  for (const [i, file] of sorted.entries())
    if (i > 0 && sizeOf(file) < SAME_UNIT * sizeOf(sorted[i - 1])) clusters[clusters.length - 1].push(file);
    else clusters.push([file]);
  return clusters;
}

/** The most frequent, and of several the nearest to millions. */
function prevailing(multiples: readonly number[]): number {
  const tally = (multiple: number): number => multiples.filter((other) => other === multiple).length;
  const distance = (multiple: number): number => Math.abs(Math.log(multiple / MILLION));
  return multiples.toSorted((a, b) => tally(b) - tally(a) || distance(a) - distance(b))[0];
}

/** Gives each entity the `scale` that brings it to the unit of most. Returns that unit's multiple, if it is known. */
export function settleScales(entities: readonly FileSurvey[], home: string | undefined): number | undefined {
  const sizeOf = ({ spread, unit: { currency } }: FileSurvey): number =>
    spread * ((currency && home && ROUGH_VALUES[currency] / ROUGH_VALUES[home]) || 1);
  const stated = entities.filter(({ unit }) => unit.multiple);
  const multiples = new Map(stated.map((file) => [file, file.unit.multiple as number]));
  const clusters = clustersOf(
    entities.filter((file) => !file.unit.multiple && file.spread > 0),
    sizeOf,
  ).sort((a, b) => b.length - a.length);
  const anchors = stated.length > 0 ? stated : (clusters[0] ?? []);
  const typical = (files: readonly FileSurvey[]): number =>
    Math.exp(median(files.map((file) => Math.log(sizeOf(file) * (multiples.get(file) ?? 1)))));
  const reference = typical(anchors);
  const doubtful = new Set<FileSurvey>();
  for (const cluster of clusters) {
    // The largest runs come first, so that the others are held against the unit that prevails in the end.
    const usual = stated.length > 0 ? prevailing([...multiples.values()]) : 1;
    const ratio = reference / (usual * typical(cluster));
    const gap = Math.max(ratio, 1 / ratio);
    const multiple = usual * 1000 ** Math.round(Math.log10(ratio) / 3);
    const isOther = gap >= OTHER_UNIT && gap < Infinity && (stated.length === 0 || multiple in UNIT_NAMES);
    for (const file of cluster) {
      multiples.set(file, isOther ? multiple : usual);
      if (gap >= SAME_UNIT) doubtful.add(file);
    }
  }
  const common = stated.length > 0 ? prevailing([...multiples.values()]) : 1;
  for (const file of entities.length > 1 ? entities : []) {
    const multiple = multiples.get(file) ?? common;
    const scale = Number((multiple / common).toPrecision(1));
    if (scale !== 1) file.settings.scale = scale;
    const others = entities.filter((other) => other !== file && other.spread > 0);
    const sizes = `Its standard deviation is ${figure(file.spread)} as written, beside a typical ${figure(typical(others) / common)} for the other files in the model's unit.`;
    const unit = stated.length > 0 ? UNIT_NAMES[multiple] : scale === 1 ? "the unit of the others" : "another unit";
    const text = `Is it in ${unit}? ${file.unit.multiple ? "It says so" : "It states no unit"}${scale === 1 ? "" : `, and its amounts are multiplied by ${scale}`}. ${others.length > 0 ? sizes : ""}`;
    const warning = scale !== 1 ? "scale-guessed" : doubtful.has(file) ? "units-differ" : undefined;
    const evidence = file.unit.multiple
      ? ""
      : `It states no unit, so the guess rests on its size. ${
          others.length > 0
            ? `Its standard deviation is ${figure(file.spread)} as written, beside ${listed(
                others.map(({ name, spread }) => `${figure(spread)} in ${name}`),
                3,
              )}.`
            : ""
        }`;
    if (warning || !file.unit.multiple) file.findings.push({ topic: "scale", text: text.trim(), warning, evidence });
  }
  return stated.length > 0 ? common : undefined;
}
