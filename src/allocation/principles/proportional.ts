import { total } from "../../numerics/statistics.js";
import { allBut, everyone } from "../coalitions.js";
import { type Answer, NoAnswer, type Portfolio } from "../portfolio.js";

/** What each part needs alone. With no credit for diversification, the values need not add up to the capital. */
export function standalone({ ids, risk }: Portfolio): Answer {
  return { values: ids.map((_, part) => risk([part])) };
}

/** What the total needs less what it would need without the part. The values need not add up to the capital. */
export function marginal({ ids, risk }: Portfolio): Answer {
  return { values: ids.map((_, part) => risk(everyone(ids.length)) - risk(allBut(ids.length, part))) };
}

function scaled({ values }: Answer, { capital, noise }: Portfolio, what: string): Answer | NoAnswer {
  const sum = total(values);
  return Math.abs(sum) <= noise
    ? new NoAnswer(`the ${what} values add up to zero, so they cannot be scaled`)
    : { values: values.map((value) => (value * capital) / sum) };
}

/** The standalone values, scaled to add up to the capital. There is no answer if they sum to zero. */
export function proRata(portfolio: Portfolio): Answer | NoAnswer {
  return scaled(standalone(portfolio), portfolio, "standalone");
}

/** The marginal values, scaled to add up to the capital. There is no answer if they sum to zero. */
export function scaledMarginal(portfolio: Portfolio): Answer | NoAnswer {
  return scaled(marginal(portfolio), portfolio, "marginal");
}
