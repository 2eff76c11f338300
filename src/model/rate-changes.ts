import { listed, refuse, shown, suggestion } from "./faults.js";
import type { Model } from "./model.js";

const RATE_KEY = /^(?:fx\.)?(.+)\.(?:base|rate)$|^fx\.([^.]+)$/;

/** Whether a key is written as a base exchange rate: `USD.base`, `USD.rate`, either after `fx.`, or `fx.USD`. */
export function looksLikeRate(key: string): boolean {
  return RATE_KEY.test(key);
}

/** The position in `Model.rates` of the rate that a key names; undefined if it is the key of a node or an instrument. */
export function rateNamed(
  { rates, currency, nodes, instruments }: Model,
  key: string,
  place: string,
): number | undefined {
  const [, withField, bare] = RATE_KEY.exec(key.normalize()) ?? [];
  const name = withField ?? bare;
  if (name === undefined) return undefined;
  const currencies = rates.map((rate) => rate.currency);
  if (currencies.includes(name)) return currencies.indexOf(name);
  if ([...nodes, ...instruments].some(({ id }) => key.normalize().startsWith(`${id}.`))) return undefined;
  if (name === currency) refuse(place, `${name} is the model's own currency, whose rate is always 1. Name another.`);
  const known =
    rates.length > 0 ? ` The model has rates for ${listed(currencies)}.` : " The model has no other currency.";
  return refuse(place, `${shown(name)} is not the currency of a node.${suggestion(name, currencies, known)}`);
}
