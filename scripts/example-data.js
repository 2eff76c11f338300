// Writes the constructed scenarios of the composite and international examples. Seeded, so it repeats exactly.
import { writeFileSync } from "node:fs";
import seedrandom from "seedrandom";

function write(name, count, draw) {
  const random = seedrandom.xor4096(name);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.double())) * Math.cos(2 * Math.PI * random.double());
  /** Mean 0 and deviation 1, with a long upper tail. */
  const skewed = (z, sigma) => Math.expm1(sigma * z - sigma ** 2 / 2) / Math.sqrt(Math.expm1(sigma ** 2));
  const rows = Array.from({ length: count }, () => draw(normal, skewed));
  const line = (row, i) =>
    [i + 1, ...Object.entries(row).map(([key, value]) => Number(value.toFixed(/^[A-Z]{3}$/.test(key) ? 4 : 1)))].join(
      ",",
    );
  writeFileSync(`scenarios/${name}.csv`, `Scenario,${Object.keys(rows[0]).join(",")}\n${rows.map(line).join("\n")}\n`);
}

write("composite", 5000, (normal, skewed) => {
  const crash = normal();
  const longevity = normal();
  const storm = skewed(normal(), 0.8);
  const credit = skewed(0.7 * crash + 0.71 * normal(), 0.35);
  return {
    Annuities: -85 * credit - 55 * longevity,
    Protection: 22 * longevity - 30 * skewed(normal(), 0.4),
    WithProfits: -105 * skewed(crash, 0.2) + 25 * normal(),
    GeneralCo: -14 * crash,
    Motor: -42 * skewed(normal(), 0.3) - 12 * credit - 6 * storm,
    Property: -42 * storm + 14 * normal(),
    Health: -38 * skewed(normal(), 0.3) - 20 * crash,
    Captive: -24 * storm + 6 * normal(),
  };
});

write("international", 2000, (normal, skewed) => {
  const crash = normal();
  const longevity = normal();
  const storm = skewed(normal(), 0.6);
  const hurricane = skewed(normal(), 0.7);
  const credit = skewed(0.7 * crash + 0.71 * normal(), 0.3);
  const line = (size, market) => -size * skewed(normal(), 0.3) - market * crash;
  return {
    Savings: -150 * credit - 70 * longevity,
    WithProfits: line(30, 80),
    Pensions: -30 * credit - 25 * longevity,
    General: line(90, 35) - 75 * storm,
    Health: line(42, 14),
    Legal: line(12, 3),
    UKLife: -75 * credit - 45 * longevity,
    UKMotor: line(40, 10) - 10 * storm,
    USProperty: -95 * hurricane + line(25, 15),
    USSpecialty: line(45, 14) - 15 * hurricane,
    Venture: line(22, 9),
    Associate: line(50, 25),
    Bank: -32 * credit,
    Captive: line(8, 10),
    GBP: 1.15 * Math.exp(0.06 * normal() - 0.025 * crash),
    USD: 0.92 * Math.exp(0.08 * normal() + 0.01 * crash),
  };
});
