import jsep from "jsep";
import { shown, suggestion } from "../faults.js";
import { BrokenRule } from "../fields.js";
import { LIMITS } from "../limits.js";
import {
  ARITY,
  constant,
  type Expression,
  type FunctionName,
  powerOf,
  productOf,
  sumOf,
  type Term,
} from "./expression.js";

// In JavaScript ^ is a weakly binding exclusive or. Here it is a power.
jsep.addBinaryOp("^", 11, true);

/** What may name a factor in a formula: letters of any script, digits and _, with no digit first. */
export const NAME: RegExp = /^[\p{L}_][\p{L}\d_]*$/u;
/** jsep forgets brackets, but (-2)^2 and -2^2 differ. So a bracket becomes a call of this name, which no text may hold. */
const BRACKET = "$";

class Parser {
  constructor(
    private readonly text: string,
    private readonly factors: ReadonlyMap<string, number>,
  ) {}

  read(node: jsep.Expression, depth: number): Expression {
    if (depth > LIMITS.formulaDepth)
      throw new BrokenRule(`nests more than ${LIMITS.formulaDepth} levels deep. Flatten it.`);
    const core = node as jsep.CoreExpression;
    if (core.type === "Literal" && typeof core.value === "number") return constant(core.value);
    if (core.type === "Identifier" || core.type === "Literal" || core.type === "ThisExpression")
      return this.factor(core.type === "Identifier" ? core.name : core.type === "Literal" ? core.raw : "this");
    if (core.type === "UnaryExpression")
      return sumOf([{ coefficient: core.operator === "-" ? -1 : 1, of: this.read(core.argument, depth + 1) }]);
    if (core.type === "BinaryExpression") return this.binary(core, depth + 1);
    if (core.type === "CallExpression" && core.callee.type === "Identifier")
      return this.call(
        core.callee.name as string,
        core.arguments.map((argument) => this.read(argument, depth + 1)),
      );
    throw new BrokenRule(
      "is not one formula. Check for a missing operator, as in 2 x, and write the decimal mark as a point.",
    );
  }

  private at(name: string): string {
    const words = [...this.text.matchAll(/[\d.]+(?:[eE][-+]?\d+)?|[\p{L}_][\p{L}\d_]*/gu)];
    return `${shown(name)} at position ${(words.find(([word]) => word === name)?.index ?? 0) + 1}`;
  }

  private factor(name: string): Expression {
    const position = this.factors.get(name);
    if (position === undefined)
      throw new BrokenRule(
        `has the unknown name ${this.at(name)}.${suggestion(name, this.factors.keys(), " List it under scenarios.factors.")}`,
      );
    return { op: "input", position };
  }

  private call(name: string, args: Expression[]): Expression {
    if (name === BRACKET && args.length === 1) return args[0];
    if (name === BRACKET)
      throw new BrokenRule("has brackets that hold no single value. Write the decimal mark as a point.");
    if (!Object.hasOwn(ARITY, name))
      throw new BrokenRule(
        `has the unknown function ${this.at(name)}.${suggestion(name, Object.keys(ARITY), ` The functions are ${Object.keys(ARITY).join(", ")}.`)}`,
      );
    const [least, most] = ARITY[name as FunctionName];
    if (args.length < least || args.length > most) {
      throw new BrokenRule(
        `gives ${this.at(name)} ${args.length} arguments; it takes ${least === most ? least : `${least} to ${most}`}${least === 5 ? ": spot, strike, rate, volatility, years" : ""}.`,
      );
    }
    return { op: name as FunctionName, args };
  }

  private binary(node: jsep.BinaryExpression, depth: number): Expression {
    const { operator, left, right } = node;
    if (operator === "*") return productOf(this.read(left, depth), this.read(right, depth));
    if (operator === "/") return { op: "divide", args: [this.read(left, depth), this.read(right, depth)] };
    if (operator === "^" || operator === "**") {
      // A sign applies after the power.
      if (left.type === "UnaryExpression")
        return this.read({ ...left, argument: { ...node, left: left.argument } } as jsep.Expression, depth);
      return powerOf(this.read(left, depth), this.read(right, depth));
    }
    // A long sum leans to the left, and is walked without recursion.
    const terms: Term[] = [];
    let rest: jsep.Expression = node;
    for (
      ;
      rest.type === "BinaryExpression" && (rest.operator === "+" || rest.operator === "-");
      rest = rest.left as jsep.Expression
    ) {
      terms.push({ coefficient: rest.operator === "-" ? -1 : 1, of: this.read(rest.right as jsep.Expression, depth) });
    }
    return sumOf([{ coefficient: 1, of: this.read(rest, depth) }, ...terms.reverse()]);
  }
}

/** Parses a valuation over factors, given by name with their input positions. Nothing is ever run as JavaScript. */
export function parseFormula(written: string, factors: ReadonlyMap<string, number>): Expression | BrokenRule {
  if (written.length > LIMITS.formulaLength)
    return new BrokenRule(
      `is longer than the limit of ${LIMITS.formulaLength} characters. Put a long polynomial in a table of proxies.`,
    );
  const text = written.normalize().replaceAll("−", "-").replace(/\s/g, " ");
  const stray = /[^\p{L}\d_ .,()+\-*/^]|(?<=[\p{L}_)][\d]*)\.(?=[\p{L}_])/u.exec(text);
  if (stray)
    return new BrokenRule(
      `has ${shown(stray[0])} at position ${stray.index + 1}. A formula holds numbers, factors, + - * / ^, brackets and functions.`,
    );
  // jsep would take the space in max(a b) for a comma.
  const gap = /(?<=[\p{L}\d_.)]) +[\p{L}\d_.]|(?<=\)) *[(\p{L}\d_.]/u.exec(text);
  if (gap)
    return new BrokenRule(`lacks an operator before position ${gap.index + gap[0].length}. Write a product with *.`);
  const marked = text.replace(/(?<![\p{L}\d_] *)\(/gu, `${BRACKET}(`);
  try {
    return new Parser(text, factors).read(jsep(marked), 0);
  } catch (error) {
    if (error instanceof BrokenRule) return error;
    if (error instanceof RangeError)
      return new BrokenRule(`nests more than ${LIMITS.formulaDepth} levels deep. Flatten it.`);
    const { index = 0, description } = error as { index?: number; description?: string };
    return new BrokenRule(
      `cannot be read at position ${marked.slice(0, index).replaceAll(BRACKET, "").length + 1}: ${description}.`,
    );
  }
}
