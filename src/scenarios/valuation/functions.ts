import type { FunctionName } from "../../model/risk/expression.js";
import { exp, log, pow } from "../../numerics/elementary.js";
import { normalCdf, normalDensity, normalQuantile } from "../../numerics/normal.js";

/** Black and Scholes (1973), with a continuously compounded rate. `side` is 1 for a call and −1 for a put. */
function option(side: number, spot: number, strike: number, rate: number, volatility: number, years: number): number {
  if (spot < 0 || strike < 0 || volatility < 0 || years < 0) return Number.NaN;
  const present = strike * exp(-rate * years);
  const spread = volatility * Math.sqrt(years);
  if (spread === 0 || spot === 0 || present === 0) return Math.max(side * (spot - present), 0);
  const d = log(spot / present) / spread + spread / 2;
  return side * (spot * normalCdf(side * d) - present * normalCdf(side * (d - spread)));
}

/** The operations that have no vector kernel. */
export const SCALAR: Record<Exclude<FunctionName, "min" | "max"> | "power", (...args: number[]) => number> = {
  abs: Math.abs,
  exp,
  log,
  sqrt: Math.sqrt,
  power: (x, y) => (y === 2 ? x * x : pow(x, y)),
  normcdf: normalCdf,
  normpdf: normalDensity,
  norminv: normalQuantile,
  bsCall: (spot, strike, rate, volatility, years) => option(1, spot, strike, rate, volatility, years),
  bsPut: (spot, strike, rate, volatility, years) => option(-1, spot, strike, rate, volatility, years),
};
