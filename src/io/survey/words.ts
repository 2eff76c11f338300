import type { Values } from "../../model/model.js";
import type { Unit } from "./findings.js";

/** Rough values in euros. They only tell a rate from its inverse or from an amount, and never enter a model. */
export const ROUGH_VALUES: Readonly<Record<string, number>> = {
  ...{ EUR: 1, USD: 0.89, GBP: 1.17, CHF: 1, JPY: 0.007, CAD: 0.67, AUD: 0.6, NZD: 0.56, SEK: 0.09, NOK: 0.09 },
  ...{ DKK: 0.13, PLN: 0.23, CZK: 0.04, HUF: 0.0026, RON: 0.2, CNY: 0.13, HKD: 0.115, SGD: 0.68, INR: 0.011 },
  ...{ KRW: 0.0007, TWD: 0.029, BRL: 0.17, MXN: 0.05, ZAR: 0.05, BMD: 0.89, ILS: 0.25, THB: 0.026, MYR: 0.2 },
};
const CODES = Object.keys(ROUGH_VALUES).join("|").toLowerCase();
const SIGNS: [RegExp, string][] = [
  [/€|\beuros?\b/gi, "eur"],
  [/£|\bsterling\b/gi, "gbp"],
  [/\bCA?\$/g, "cad"],
  [/\bAU?\$/g, "aud"],
  [/\bHK\$/g, "hkd"],
  [/(\bUS)?\$/g, "usd"],
  [/¥/g, "jpy"],
];
/** Short forms count only beside a currency, since "m" and "k" can mean anything. */
const MULTIPLES: [multiple: number, long: string, short: string][] = [
  [1e9, "billions?|bn|mrd|milliarden|milliards?", "b|md"],
  [1e6, "millions?|millionen|mio|mln|mn|000 000", "m|mm"],
  [1e3, "thousands?|tausend|tsd|milliers?|(?<!\\d )000 ?s?", "k|t"],
  [1, "in units|whole units", "units"],
];
export const UNIT_NAMES: Readonly<Record<number, string>> = {
  1: "units",
  1000: "thousands",
  1000000: "millions",
  1000000000: "billions",
};

/** Lower-case words with one space between them: "NAV_EURm" is "nav eur m", and "OwnFunds (£000)" "own funds gbp 000". */
export function wordsIn(text: string): string {
  return SIGNS.reduce((rest, [sign, code]) => rest.replace(sign, ` ${code} `), text.normalize())
    .replace(/p ?[&n] ?l(?![a-z])/gi, " pnl ")
    .replace(/[Δ∆]/g, " delta ")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .replace(new RegExp(`\\b(fx|k|m|t|${CODES})?(${CODES})(000s?|k|m|mn|mm|bn)?\\b`, "g"), "$1 $2 $3")
    .replace(/ +/g, " ")
    .trim();
}

/** The currencies that a text names, in its order. */
export function currenciesIn(text: string): string[] {
  const codes = wordsIn(text).toUpperCase().split(" ");
  return [...new Set(codes.filter((word) => Object.hasOwn(ROUGH_VALUES, word)))];
}

/** Without the single letters that name something, as in "Fund B (EUR m)", "Class K EUR" or "NAV(t)". */
function withoutNameLetters(text: string): string {
  return text.replace(/(?<![\p{L}\d])[BKMTbt](?![\p{L}\d€£$¥])/gu, (letter, at: number) => {
    const [before, after] = [text.slice(0, at), text.slice(at + 1)];
    if (new RegExp(`\\b(${CODES})$`).test(wordsIn(before))) return letter;
    const opensUnit = /(^|[([,:]|\bin)\s*$/i.test(before) && !/^\s*[([]/.test(after);
    const isMark = /[BbTt]/.test(letter) && /^[)\]]/.test(after);
    return opensUnit && !isMark && letter !== "B" ? letter : " ";
  });
}

/** The unit that a heading, a title or a cell of a units row states. */
export function unitIn(written: string): Unit {
  const text = withoutNameLetters(written);
  const words = wordsIn(text);
  const currencies = currenciesIn(text);
  const found = MULTIPLES.find(
    ([, long, short]) =>
      new RegExp(
        `\\b(${long})\\b(?! (of )?(scenario|sim|trial|year|path|run))|\\b(${CODES}) (${short})\\b|\\b(${short}) (${CODES})\\b`,
      ).test(words) || new RegExp(`[([](${short})[)\\]]`, "i").test(text),
  );
  return { multiple: found?.[0], currency: currencies.length === 1 ? currencies[0] : undefined };
}

/** A heading without its unit, to serve as an id: "Motor" for "Motor (£000)" or "Motor_EURm". */
export function withoutUnit(heading: string): string {
  const [, name, suffix = ""] =
    /^(.+?)\s*([([][^([]*[)\]])$/.exec(heading) ?? /^(.+?)[\s_]+([^\s_]+)$/.exec(heading) ?? [];
  const { multiple, currency } = unitIn(suffix);
  return multiple || (currency && /^[([]/.test(suffix)) ? name : heading;
}

/** In this order, so that "change in NAV" and "profit and loss" are changes, and "loss of own funds" is a loss. */
const VALUE_WORDS: [Values, RegExp][] = [
  ["change", /\b(pnl|profits? (and |or )?loss|gains? (and |or )?loss(es)?|gu ?v)\b/],
  ["loss", /\b((?<!stop |of )loss(es)?|claims?|ylt|yelt|verluste?|sch[aä]den|pertes?|sinistres?)\b/],
  ["change", /\b(changes?|delta|d ?nav|movements?|gains?|(?<!with |non )profits?|(ver)?änderung|gewinn|variation)\b/],
  ["nav", /\b(navs?|own ?funds|b?of$|net assets?|eigenmittel|fonds propres)\b/],
];

/** What a text says that the amounts are. */
export function valuesIn(text: string): Values | undefined {
  const words = wordsIn(text);
  return VALUE_WORDS.find(([, pattern]) => pattern.test(words))?.[0];
}
