"""Writes the scenarios and the expected values of test/cases/breach-group, from its model written out in NumPy."""

import json
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

FOLDER = Path(__file__).parent.parent / "cases" / "breach-group"
COUNT, RANK = 400, 20
draws = np.random.default_rng(7).standard_normal((4, COUNT))
table = np.round([np.exp(0.33 * draws[0]), np.exp(0.75 * draws[1]) - 1, 1.3 * draws[2] - 0.4 * draws[0], 0.9 * np.exp(0.1 * draws[3])], 4)
np.savetxt(FOLDER / "scenarios.csv", table.T, "%.4f", ",", header="equity,cat,credit,usd", comments="")
MCR = {"Life": 20, "Pensions": 8, "US": 25, "Re": 15, "Bank": 0}


def scr(values):
    """Element 0 is the base case."""
    return values[0] - np.sort(values[1:])[RANK - 1]


def taxed(values):
    return values + np.minimum(0.25 * (values[0] - values), 10)


def group(equities=0.0, storm=0.0, fine=0.0):
    equity, cat, credit, usd = np.column_stack([[1, 0, 0, 0.9], table])
    equity, cat, usd = equity * 0.8**equities, cat + 0.5 * storm, usd * 1.1**storm
    cash = 12 - 30 * fine
    life, pensions, bank = 110 + 150 * (equity - 1) - 12 * credit, 45 + 70 * (equity - 1), 40 - 8 * credit
    gross_us, gross_re = 120 - 35 * cat + 30 * (equity - 1), 90 - 14 * cat - 10 * credit
    paid = 0.25 * (gross_us[0] - gross_us)
    us, re = gross_us + paid, gross_re - paid * usd
    solo = {"Life": taxed(life), "Pensions": pensions, "US": usd[0] * us, "Re": re, "Bank": bank}
    scrs = {name: scr(values) for name, values in solo.items()} | {"Bank": 18}

    def eligible(tier1, tier2, tier3, required):
        return tier1 + min(tier2 + min(tier3, 0.15 * required), 0.5 * required)

    funds = {name: values[0] for name, values in solo.items()}
    funds["Life"] = eligible(life[0] - 12, 20, 12, scrs["Life"])
    funds["Re"] = eligible(re[0], 5, 0, scrs["Re"])
    tnav = {"Life": np.minimum(taxed(life + pensions), 15), "US": np.where(us < 0, us, 0.5 * np.maximum(us - 70, 0)), "Re": np.minimum(re, 8), "Bank": bank}
    root = cash + tnav["Life"] + 0.8 * usd * tnav["US"] + tnav["Re"] + bank
    diversified = scr(taxed(life) + pensions + usd * gross_us + gross_re)
    factor = min(diversified / (sum(scrs.values()) - 18), 1)
    minority = 0.2 * max(funds["US"] - factor * scrs["US"], 0)
    insurance = max(diversified, 20 + 8 + 15 + 25 * usd[0])
    tier1 = cash + life[0] - 12 + pensions[0] + usd[0] * us[0] + re[0] - minority
    method1 = (eligible(tier1, 25, 12, insurance) + bank[0]) / max(diversified + 18, insurance)
    ratios = {name: funds[name] / scrs[name] for name in solo} | {"economic": root[0] / scr(root), "method1": method1}
    return ratios, {name: funds[name] + values[1:] - values[0] for name, values in solo.items()}, scrs, tnav


_, after, scrs, tnav = group()
values = {}
for name, x in after.items():
    values[f"entities.{name}.belowScr"] = np.mean(x < scrs[name])
    values[f"entities.{name}.belowMcr"] = np.mean(x < MCR[name] * (0.9 if name == "US" else 1))
call = sum(np.maximum(scrs[name] - x, 0) for name, x in after.items())
spare = sum(
    share * np.maximum(np.minimum(after[name] - scrs[name], rate * tnav[name][1:]), 0)
    for name, share, rate in [("Life", 1, 1), ("US", 0.8, 0.9), ("Re", 1, 1), ("Bank", 1, 1)]
)
values |= {"cash": 12, "call.probability": np.mean(call > 0), "call.mean": call.mean(), "call.atConfidence": np.sort(call)[-RANK]}
values |= {"beyondCash": np.mean(call > 12), "beyondTransfers": np.mean(call > 12 + spare)}
for stress in ["Equities", "Storm", "Fine"]:
    ratios_at = lambda m: group(**{stress.lower(): m})[0]
    for name, ratio in ratios_at(1).items():
        path = {"economic": "group", "method1": "method1"}.get(name, f"entities.{name}")
        values[f"stresses.{stress}.{path}.ratio"] = ratio
    gap = lambda m: min(ratios_at(m).values()) - 1
    end = next(m for m in np.arange(0.01, 50, 0.01) if gap(m) < 0)
    multiple = brentq(gap, end - 0.01, end, xtol=1e-13)
    first = min(ratios_at(multiple).items(), key=lambda item: item[1])[0]
    values[f"stresses.{stress}.reverse.multiple"] = multiple
    values[f"stresses.{stress}.reverse.first"] = first if first in MCR else "Group"
    values[f"stresses.{stress}.reverse.view"] = "solo" if first in MCR else first
check = {"args": "breach model.yaml --method quantile", "source": "NumPy: test/reference/breach.py", "tolerance": 1e-7, "values": values}
(FOLDER / "expected.json").write_text(json.dumps([check], indent=1) + "\n")
