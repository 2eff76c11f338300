import { BrokenRule } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";

const INTERCEPT = /^(\(?intercept\)?|X\.Intercept\.|const(ant)?)$/i;
const POWER = "[\\p{L}_][\\p{L}\\d_]*(?:\\^\\d+)?";
const ONE_POWER = new RegExp(`^${POWER}$`, "u");
/** scikit-learn writes a product with spaces. */
const SPACED_POWERS = new RegExp(`^${POWER}(?: ${POWER})+$`, "u");
const CALL = /(?<![\p{L}\d_.])(I|(?:np|numpy)\.\w+|pmax|pmin|polym?)\(/u;
const RENAMED = new Map([
  ["pmax", "max"],
  ["pmin", "min"],
  ["maximum", "max"],
  ["minimum", "min"],
  ["absolute", "abs"],
]);

/** Splits at a mark outside all brackets, as far as the first bracket that closes without having opened. */
function splitAt(text: string, mark: string): { parts: string[]; end: number } {
  const parts = [""];
  let end = 0;
  for (let depth = 0; end < text.length; end++) {
    depth += text[end] === "(" ? 1 : text[end] === ")" ? -1 : 0;
    if (depth < 0) break;
    if (depth === 0 && text[end] === mark) parts.push("");
    else parts[parts.length - 1] += text[end];
  }
  return { parts: parts.map((part) => part.trim()), end };
}

const bracketed = (text: string): string => (/^[\p{L}\d_.]+$/u.test(text) ? text : `(${text})`);

function productText(parts: readonly string[]): string {
  return parts.length === 1 ? parts[0] : parts.map((part) => (ONE_POWER.test(part) ? part : `(${part})`)).join("*");
}

/** R appends the power of each variable to the call, as in poly(a, b, degree = 2, raw = TRUE)1.1. */
function polyText(args: readonly string[], suffix: string): string {
  if (!args.some((arg) => /^raw\s*=\s*T(RUE)?$/.test(arg)))
    throw new BrokenRule(
      "is an orthogonal polynomial, whose basis depends on the data of the fit. Fit again with poly(x, 2, raw = TRUE).",
    );
  const variables = args.filter((arg) => !/=|^\d+L?$/.test(arg));
  const powers = (suffix || "1").split(".");
  if (powers.length !== variables.length)
    throw new BrokenRule("does not give one power for each variable. Write it as a product, as in a^2*b.");
  return productText(variables.flatMap((name, i) => (powers[i] === "0" ? [] : [`${bracketed(name)}^${powers[i]}`])));
}

function callText(name: string, args: readonly string[], suffix: string): string {
  if (name === "poly" || name === "polym") return polyText(args, suffix);
  if (name === "I") return args.join(", ");
  if (name === "power" && args.length === 2) return args.map(bracketed).join("^");
  if (name === "square" && args.length === 1) return `${bracketed(args[0])}^2`;
  return `${RENAMED.get(name) ?? name}(${args.join(", ")})`;
}

function withoutCalls(text: string, depth = 0): string {
  const call = CALL.exec(text);
  if (!call || depth > LIMITS.formulaDepth) return text;
  const inside = text.slice(call.index + call[0].length);
  const { parts, end } = splitAt(inside, ",");
  if (end === inside.length) return text;
  const suffix = call[1].startsWith("poly") ? (/^[\d.]+/.exec(inside.slice(end + 1))?.[0] ?? "") : "";
  const [before, after] = [text.slice(0, call.index), inside.slice(end + 1 + suffix.length)];
  const args = parts.map((part) => withoutCalls(part, depth + 1));
  const plain = callText(call[1].replace(/^\w+\./, ""), args, suffix);
  return before || after ? `${before}(${plain})${withoutCalls(after, depth + 1)}` : plain;
}

/** A term as R, statsmodels or scikit-learn names it, as a formula. What is none of theirs is left for the parser. */
export function formulaOfTerm(written: string): string | BrokenRule {
  const text = written.replaceAll("`", "").replace(/\bQ\((["'])(.*?)\1\)/g, "$2");
  if (INTERCEPT.test(text)) return "1";
  if (SPACED_POWERS.test(text)) return text.replaceAll(" ", "*");
  const { parts, end } = splitAt(text, ":");
  try {
    return end < text.length ? text : productText(parts.map((part) => withoutCalls(part)));
  } catch (error) {
    if (error instanceof BrokenRule) return error;
    throw error;
  }
}
